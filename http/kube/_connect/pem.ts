// Certificates and keys, which may be replaced on disk while a client lives.

import { fromBase64 } from "../../../either/convert/mod.ts";
import * as File from "../../../file/mod.ts";
import { pipe } from "../../../function/mod.ts";
import * as IO from "../../../io/mod.ts";
import type { Tls } from "./pool.ts";

/** Gives what these files hold now, in place of `first`. A file that is missing or half written counts as unchanged. */
export function rereading(paths: Tls, first: Tls): IO.IO<never, Tls> {
  const latest = { ...first };
  const reads = (["ca", "cert", "key"] as const).filter((part) => paths[part]).map((part) =>
    pipe(
      IO.either(File.readText(paths[part]!)),
      IO.map((text) => {
        if (text._tag === "Right" && text.right !== latest[part] && isPem(text.right)) latest[part] = text.right;
      }),
    )
  );
  return pipe(IO.all(reads), IO.map(() => latest));
}

/** Deno passes over a damaged CA in silence, and before 2.9.6 it crashes on a damaged key. */
export function isPem(text: string): boolean {
  const blocks = [...text.matchAll(/-----BEGIN (?!ENCRYPTED|EC PARAMETERS)[A-Z ]+-----([^-]*)-----END/g)];
  return blocks.length > 0 && blocks.every(([, body]) => {
    const der = fromBase64(body!);
    if (der._tag === "Left") return false;
    // One sequence, whose length is in its second byte, or in as many further bytes as that says.
    const [tag, size = 0] = der.right;
    const digits = size > 0x80 ? size - 0x80 : 0;
    const length = digits ? der.right.subarray(2, 2 + digits).reduce((sum, byte) => sum * 256 + byte, 0) : size;
    return tag === 0x30 && der.right.length === 2 + digits + length;
  });
}
