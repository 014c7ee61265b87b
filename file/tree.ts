import type { IO } from "../io/mod.ts";
import { operation } from "./_attempt.ts";
import { unlessMissing } from "./_failure.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** How to make a folder. */
export interface MkdirOptions {
  /** The permission bits, before the umask. The default is `0o777`. */
  readonly mode?: number | undefined;
}

/** How to remove a folder. */
export interface RemoveOptions {
  /** Whether what a folder holds is removed too. The default is `false`. */
  readonly recursive?: boolean | undefined;
}

/**
 * Tells the kind, size, times and mode of what is at a path. It follows symbolic links.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * assert(Either.getOrThrow(await File.stat(".")).isDirectory);
 * ```
 */
export function stat(path: Path): IO<FileError, Deno.FileInfo> {
  return operation("stat", path, (path) => Deno.stat(path));
}

/**
 * Tells whether something is at a path. It follows symbolic links. Not being allowed to look is a failure, not `false`.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await File.exists("no-such-file"), Either.right(false));
 * ```
 */
export function exists(path: Path): IO<FileError, boolean> {
  return operation("stat", path, async (path) => await unlessMissing(Deno.stat(path)) !== undefined);
}

/**
 * Makes a folder and any that are missing above it, and gives its path. A folder that exists is no failure.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const made = File.withTempDir((dir) => pipe(File.mkdirAll(`${dir}/a/b`), IO.flatMap(File.exists)));
 * assertEquals(await made, Either.right(true));
 * ```
 */
export function mkdirAll(path: Path, options: MkdirOptions = {}): IO<FileError, string> {
  return operation("make", path, (path) => Deno.mkdir(path, { mode: options.mode, recursive: true }).then(() => path));
}

/**
 * Removes a file, a symbolic link (never what it points to) or an empty folder, and gives its path. A missing path is a
 * `NotFound` failure.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const left = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.mkdirAll(`${dir}/a/b`);
 *   yield* File.remove(`${dir}/a`, { recursive: true });
 *   return yield* File.exists(`${dir}/a`);
 * }));
 * assertEquals(await left, Either.right(false));
 * ```
 */
export function remove(path: Path, options: RemoveOptions = {}): IO<FileError, string> {
  // With a final slash, the system would follow a link to a folder.
  const own = (path: string) => path.replace(/(?<=[^/])\/+$/, "");
  return operation("remove", path, (path) => Deno.remove(own(path), { recursive: options.recursive }).then(() => path));
}
