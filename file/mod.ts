/**
 * Files, with typed failures, atomic writes and strict decoding.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const notes = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/notes.txt`, "never half-written");
 *   return yield* File.readText(`${dir}/notes.txt`);
 * }));
 * assertEquals(await notes, Either.right("never half-written"));
 * ```
 */

export { type AppendOptions, appendText } from "./append.ts";
export { FileError, type FileErrorReason } from "./error.ts";
export type { Path } from "./path.ts";
export { readBytes, readJson, readText } from "./read.ts";
export type { ReadJsonOptions, ReadOptions, ReadTextOptions } from "./read.ts";
export { type TempOptions, withTempDir } from "./temp.ts";
export { exists, mkdirAll, type MkdirOptions, remove, type RemoveOptions, stat } from "./tree.ts";
export { writeBytes, writeJson, type WriteJsonOptions, type WriteOptions, writeText } from "./write.ts";
