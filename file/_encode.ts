import { Refusal } from "./_failure.ts";

/** Text as UTF-8. Throws a Refusal where `TextEncoder` would silently write U+FFFD or "undefined". */
export function encode(data: string | Uint8Array): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data !== "string") throw new Refusal("Other", `the data must be text or bytes, but is ${typeof data}`);
  if (data.isWellFormed()) return new TextEncoder().encode(data);
  const index = data.search(/\p{Surrogate}/u);
  throw new Refusal(
    "Other",
    `the text has half of a surrogate pair at index ${index}. To replace it, use toWellFormed()`,
  );
}
