import type { Either } from "../../either/mod.ts";
import { encodeAll } from "../../io/_text/mod.ts";
import { Refusal } from "../_system/mod.ts";

/** Text as UTF-8. Throws a Refusal for what cannot be written as it is. */
export function encode(data: string | Uint8Array): Uint8Array {
  return bytesOrRefusal(encodeAll(data));
}

/** Throws a Refusal for the failure of an encoder. */
export function bytesOrRefusal(encoded: Either<string, Uint8Array>): Uint8Array {
  if (encoded._tag === "Left") throw new Refusal("Other", `the data ${encoded.left}`);
  return encoded.right;
}
