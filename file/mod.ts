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
export { copy, type CopyOptions, type OverwriteOptions } from "./copy.ts";
export { dirFS } from "./dir_fs.ts";
export { FileError, type FileErrorReason } from "./error.ts";
export type { FS, FSInfo } from "./fs.ts";
export { glob, type GlobOptions } from "./glob.ts";
export { close, create, open, read, readAll, write, writeAll } from "./handle.ts";
export { locked, type LockOptions } from "./locked.ts";
export { memoryFS } from "./memory_fs.ts";
export { move } from "./move.ts";
export type { Path } from "./path.ts";
export { userCacheDir, userConfigDir, userHomeDir } from "./places.ts";
export { readAt, seek, type SeekOptions, writeAt } from "./position.ts";
export { readBytes, readJson, readText } from "./read.ts";
export type { ReadJsonOptions, ReadOptions, ReadTextOptions } from "./options.ts";
export { readChunks, readLines, sink } from "./stream.ts";
export { createTemp, type TempOptions, withTempDir, withTempFile } from "./temp.ts";
export { exists, ignoreNotFound, mkdir, mkdirAll, readDir, remove, stat } from "./tree.ts";
export type { Entry, Handle } from "./_system/mod.ts";
export type { MkdirOptions, RemoveOptions } from "./tree.ts";
export { walk } from "./walk.ts";
export { writeBytes, writeJson, writeText } from "./write.ts";
export type { WalkOptions, WriteJsonOptions, WriteOptions } from "./options.ts";
