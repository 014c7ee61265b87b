import { decodeBase64, encodeBase64 } from "../_decode/mod.ts";
import { type Either, right } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import type { ConvertError } from "./error.ts";

/**
 * Encodes bytes, or text as UTF-8. Half of a surrogate pair has no bytes, and is a failure.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toBase64("🌊"), Either.right("8J+Mig=="));
 * ```
 */
export function toBase64(data: string | Uint8Array): Either<ConvertError, string> {
  if (typeof data !== "string" && !(data instanceof Uint8Array)) {
    return refuse(data, "base64", "it is not text or bytes");
  }
  if (typeof data === "string" && !data.isWellFormed()) {
    return refuse(data, "base64", "it has half of a surrogate pair");
  }
  return right(encodeBase64(typeof data === "string" ? new TextEncoder().encode(data) : data));
}

/**
 * Decodes base64 to bytes, which `toText` turns into text. Line breaks, missing padding and the URL-safe alphabet are
 * fine.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Convert.fromBase64("8J+Mig=="), Either.flatMap((bytes) => Convert.toText(bytes))), Either.right("🌊"));
 * ```
 */
export function fromBase64(text: string): Either<ConvertError, Uint8Array<ArrayBuffer>> {
  const digits = typeof text === "string" ? /^([\w+/-]*)={0,2}$/.exec(text.replace(/\s+/g, ""))?.[1] : undefined;
  if (digits === undefined) return refuse(text, "bytes", "it is not base64");
  // A last digit with bits to spare has them at zero.
  const lastDigit = [/$/, /^$/, /[AQgw]$/, /[AEIMQUYcgkosw048]$/][digits.length % 4]!;
  if (!lastDigit.test(digits.slice(-1))) return refuse(text, "bytes", "the base64 is cut off");
  return right(
    decodeBase64(digits.replaceAll("-", "+").replaceAll("_", "/")),
  );
}
