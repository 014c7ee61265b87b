// The one place where text becomes bytes, for files and for the input of a program.

import { type Either, left, right } from "../../either/mod.ts";
import { joinBytes } from "./bytes.ts";

/** Text as UTF-8, or what is wrong with it, where `TextEncoder` would silently write U+FFFD or "undefined". */
export function encodeAll(data: string | Uint8Array): Either<string, Uint8Array> {
  if (data instanceof Uint8Array) return right(data);
  if (typeof data !== "string") return left(`must be text or bytes, but is ${typeof data}`);
  if (data.isWellFormed()) return right(new TextEncoder().encode(data));
  const index = data.search(/\p{Surrogate}/u);
  return left(`has half of a surrogate pair at index ${index}. To replace it, use toWellFormed()`);
}

/** Gathers the elements of a stream, so that many small ones make one write. A character may span two of them. */
export class Encoder {
  #pieces: (string | Uint8Array)[] = [];

  add(piece: string | Uint8Array): void {
    const isJoined = typeof piece === "string" && typeof this.#pieces.at(-1) === "string";
    this.#pieces.push(isJoined ? this.#pieces.pop() + piece : piece);
  }

  /** Gives what was added since the last call. Half of a surrogate pair at its end waits, unless this is the `last`. */
  take(last: boolean): Either<string, Uint8Array> {
    const pieces = this.#pieces;
    this.#pieces = [];
    const end = pieces.at(-1);
    if (!last && typeof end === "string" && /[\ud800-\udbff]/.test(end.slice(-1))) {
      pieces[pieces.length - 1] = end.slice(0, -1);
      this.#pieces.push(end.slice(-1));
    }
    const chunks: Uint8Array[] = [];
    for (const piece of pieces) {
      const chunk = encodeAll(piece);
      if (chunk._tag === "Left") return chunk;
      chunks.push(chunk.right);
    }
    return right(chunks.length === 1 ? chunks[0]! : joinBytes(chunks));
  }
}
