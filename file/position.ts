import { checkCount } from "../either/_message/mod.ts";
import { joinBytes, MiB } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { readChunk } from "./_read/mod.ts";
import { actionOn, appending, attempt, Refusal } from "./_system/mod.ts";
import { encode, writeFully } from "./_write/mod.ts";
import type { FileError } from "./error.ts";

/** What an offset counts from. */
export interface SeekOptions {
  /** The default is `"start"`. */
  readonly from?: "start" | "current" | "end" | undefined;
}

/**
 * Moves a file's position, and gives the new one, counted from the start.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const size = File.withTempFile(IO.fn(function* (file) {
 *   yield* File.writeAt(file, 0, "hello");
 *   return yield* File.seek(file, 0, { from: "end" });
 * }));
 * assertEquals(await size, Either.right(5));
 * ```
 */
export function seek(file: Deno.FsFile, offset: number, options: SeekOptions = {}): IO.IO<FileError, number> {
  const { from = "start" } = options;
  checkOffset(from === "start" ? offset : Math.abs(offset));
  const mode = ({ start: "Start", current: "Current", end: "End" } as const)[from];
  return withLock("seek in", file, () => file.seek(offset, Deno.SeekMode[mode]));
}

/**
 * Reads `length` bytes at an offset, or fewer where the file ends. The position stays, and calls on one file run one at a time.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const middle = File.withTempFile((file) => pipe(File.writeAt(file, 0, "abc"), IO.flatMap(() => File.readAt(file, 1, 9))));
 * assertEquals(await middle, Either.right(new TextEncoder().encode("bc")));
 * ```
 */
export function readAt(file: Deno.FsFile, offset: number, length: number): IO.IO<FileError, Uint8Array<ArrayBuffer>> {
  checkCount("length", length);
  return at("read", file, offset, async () => {
    const chunks: Uint8Array[] = [];
    for (let left = length; left > 0;) {
      const chunk = await readChunk(file, Math.min(left, MiB));
      if (!chunk) break;
      chunks.push(chunk);
      left -= chunk.length;
    }
    return joinBytes(chunks);
  });
}

/**
 * Writes all of `data` at an offset. The position stays, and calls on one file run one at a time.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempFile(IO.fn(function* (file) {
 *   yield* IO.all([File.writeAt(file, 2, "cd"), File.writeAt(file, 0, "ab")]);
 *   return yield* File.readText(file.path);
 * }));
 * assertEquals(await text, Either.right("abcd"));
 * ```
 */
export function writeAt(file: Deno.FsFile, offset: number, data: Uint8Array | string): IO.IO<FileError, void> {
  return at("write", file, offset, async () => {
    if (appending.has(file)) throw new Refusal("Other", "it was opened to append, so it has no offsets to write at");
    await writeFully(file, encode(data));
  });
}

function checkOffset(offset: number): void {
  if (!Number.isSafeInteger(offset) || offset < 0) {
    throw new RangeError(`offset must be a whole number, 0 or more, but is ${offset}`);
  }
}

// Deno has no positional read or write, so each is a seek, the work, and a seek back.
function at<A>(operation: string, file: Deno.FsFile, offset: number, work: () => Promise<A>): IO.IO<FileError, A> {
  checkOffset(offset);
  return withLock(operation, file, async () => {
    const position = await file.seek(0, Deno.SeekMode.Current);
    await file.seek(offset, Deno.SeekMode.Start);
    try {
      return await work();
    } finally {
      await file.seek(position, Deno.SeekMode.Start);
    }
  });
}

const locks = /* @__PURE__ */ new WeakMap<Deno.FsFile, IO.Semaphore>();

function withLock<A>(operation: string, file: Deno.FsFile, work: () => Promise<A>): IO.IO<FileError, A> {
  const lock = locks.get(file) ?? IO.semaphore(1);
  locks.set(file, lock);
  return lock(attempt(actionOn(operation, file), work));
}
