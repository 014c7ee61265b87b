import { tooLarge } from "../../either/_decode/mod.ts";
import { checkCount } from "../../either/_message/mod.ts";
import type { TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { type Bytes, describeSize, MiB } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { type Action, cannot } from "../_system/mod.ts";
import type { ReadOptions } from "../options.ts";

/** The most that a read of a whole file takes. */
export function limitOf({ maxBytes = 256 * MiB }: ReadOptions): number {
  checkCount("maxBytes", maxBytes);
  return maxBytes;
}

/** Fails if a read gave too much, or gave up with `undefined` because it would have. */
export function withinLimit<E>(
  action: Action,
  limit: number,
  read: IO.IO<E, Bytes | undefined>,
): IO.IO<E | TooLargeError, Bytes> {
  return pipe(
    read,
    IO.flatMap((bytes) => {
      if (bytes && bytes.length <= limit) return IO.succeed(bytes);
      const advice = "Stream it with File.readLines or File.readChunks, or raise { maxBytes }";
      return IO.fail(
        tooLarge(() => ({ own: cannot(action) }), `it is larger than ${describeSize(limit)}. ${advice}`, limit),
      );
    }),
  );
}
