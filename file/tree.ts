import { pipe } from "../function/mod.ts";
import { catchIf, type IO, map, succeed } from "../io/mod.ts";
import { none, type Option, some } from "../option/mod.ts";
import {
  atPath,
  attempt,
  checkMode,
  entriesOf,
  type Entry,
  entryAt,
  nameEntry,
  NO_FOLDER,
  operation,
  rethrowNoFolder,
  unlessMissing,
} from "./_system/mod.ts";
import { noteRemoved, retryWhileBusy, writes } from "./_write/mod.ts";
import { FileError } from "./error.ts";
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
  checkMode(options);
  return operation("make", path, (path) => Deno.mkdir(path, { mode: options.mode, recursive: true }).then(() => path));
}

/**
 * Removes a file, a symbolic link (never what it points to) or an empty folder, and gives its path. A missing path is a
 * `NotFound` failure: see {@link ignoreNotFound}.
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
  return atPath(
    "remove",
    path,
    (action) =>
      writes.withLock(() => [nameEntry(action.path)], ([real]) =>
        attempt(action, async () => {
          const entry = await entryAt(action.path);
          await retryWhileBusy(() => Deno.remove(entry, { recursive: options.recursive }));
          noteRemoved(real!);
          return action.path;
        })),
  );
}

/**
 * Lists a folder, by name. Links are not followed.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await File.withTempDir(File.readDir), Either.right([]));
 * ```
 */
export function readDir(path: Path): IO<FileError, Entry[]> {
  return operation("list", path, entriesOf);
}

/**
 * Makes one folder, and gives its path. It fails if the folder exists, or if the one above it does not.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const twice = await File.withTempDir((dir) => pipe(File.mkdir(`${dir}/a`), IO.flatMap(File.mkdir)));
 * assert(Either.isLeft(twice));
 * assertEquals(twice.left.reason, "AlreadyExists");
 * ```
 */
export function mkdir(path: Path, options: MkdirOptions = {}): IO<FileError, string> {
  checkMode(options);
  return operation("make", path, (path) => Deno.mkdir(path, { mode: options.mode }).then(() => path, rethrowNoFolder));
}

/**
 * Turns a `NotFound` failure into None, and a value into a Some. Other failures pass, and so does a missing
 * folder for a target.
 *
 * @example
 * ```ts
 * import { Either, File, Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(File.readText("no-such-file"), File.ignoreNotFound), Either.right(Option.none));
 * ```
 */
export function ignoreNotFound<E, A, R>(self: IO<E, A, R>): IO<E, Option<A>, R> {
  const isNotFound = (error: unknown) =>
    error instanceof FileError && error.reason === "NotFound" && !(NO_FOLDER in error);
  return pipe(self, map(some), catchIf(isNotFound, () => succeed(none)));
}
