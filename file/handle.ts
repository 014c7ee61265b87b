import type { TooLargeError } from "../either/mod.ts";
import { pipe } from "../function/mod.ts";
import { handOver } from "../io/_kit/mod.ts";
import { readUpTo } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { limitOf, readChunk, withinLimit } from "./_read/mod.ts";
import {
  actionOn,
  attempt,
  closeOnce,
  failureOf,
  type Handle,
  openHandle,
  operation,
  rethrowNoFolder,
} from "./_system/mod.ts";
import { encode, flush, writeFully } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { ReadOptions } from "./options.ts";
import type { Path } from "./path.ts";

/**
 * Opens a file, for reading unless the options say otherwise. Give it to {@link read} or {@link write}, or hold it with
 * `using` in a generator, so that it is closed.
 *
 * Closing it twice is harmless. A call on a handle cannot be cancelled, so read a pipe with `readChunks`. `seek`,
 * `readAt` and `writeAt` run one at a time on a handle.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const size = File.withTempFile(IO.fn(function* ({ path }) {
 *   using file = yield* File.open(path);
 *   return file.statSync().size;
 * }));
 * assertEquals(await size, Either.right(0));
 * ```
 */
export function open(path: Path, options?: Deno.OpenOptions): IO.IO<FileError, Handle> {
  return handOver(operation("open", path, (path) => openHandle(path, options)), close);
}

/**
 * Makes a file, or empties one, and opens it for reading and writing. This is not atomic: see `writeBytes` and `sink`.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const made = File.withTempDir((dir) => pipe(File.create(`${dir}/a`), IO.flatMap(File.close), IO.flatMap(() => File.exists(`${dir}/a`))));
 * assertEquals(await made, Either.right(true));
 * ```
 */
export function create(path: Path): IO.IO<FileError, Handle> {
  const options = { read: true, write: true, create: true, truncate: true };
  return handOver(operation("create", path, (path) => openHandle(path, options).catch(rethrowNoFolder)), close);
}

/**
 * Closes a file. Closing it again is harmless.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * const twice = File.withTempFile((file) => IO.forEach([file, file], File.close));
 * assert(Either.isRight(await twice));
 * ```
 */
export function close(file: Deno.FsFile): IO.IO<FileError, void> {
  return IO.tryCatch(() => closeOnce(() => file.close()), (thrown) => failureOf(actionOn("close", file), thrown));
}

/**
 * Opens a file with `acquire`, gives it to `use`, and closes it whatever happens.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const start = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a`, "hello");
 *   return yield* File.read(File.open(`${dir}/a`), (file) => File.readAt(file, 0, 1));
 * }));
 * assertEquals(await start, Either.right(new Uint8Array([104])));
 * ```
 */
export function read<E, F extends Deno.FsFile, R, T extends IO.AnyIO>(
  acquire: IO.IO<E, F, R>,
  use: (file: F) => T,
): IO.IO<E | FileError | IO.FailureOf<T>, IO.SuccessOf<T>, R & IO.EnvOf<T>> {
  return IO.bracket(acquire, use, close) as IO.IO<never, never>;
}

/**
 * Works as {@link read}, and after a good use also flushes the file to the disk, where a late failure can show.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.write(File.create(`${dir}/a`), (file) => File.writeAt(file, 0, "hello"));
 *   return yield* File.readText(`${dir}/a`);
 * }));
 * assertEquals(await text, Either.right("hello"));
 * ```
 */
export function write<E, F extends Deno.FsFile, R, T extends IO.AnyIO>(
  acquire: IO.IO<E, F, R>,
  use: (file: F) => T,
): IO.IO<E | FileError | IO.FailureOf<T>, IO.SuccessOf<T>, R & IO.EnvOf<T>> {
  const flushed = (file: F) => IO.tap(() => attempt(actionOn("write", file), () => flush(file)))(use(file));
  return IO.bracket(acquire, flushed, close) as IO.IO<never, never>;
}

/**
 * Opens a file with `acquire`, reads it from its position to its end, and closes it.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = File.withTempFile(({ path }) => File.readAll(File.open(path)));
 * assertEquals(await bytes, Either.right(new Uint8Array()));
 * ```
 */
export function readAll<E, R>(
  acquire: IO.IO<E, Deno.FsFile, R>,
  options: ReadOptions = {},
): IO.IO<E | FileError | TooLargeError, Uint8Array<ArrayBuffer>, R> {
  const limit = limitOf(options);
  return read(acquire, (file) => {
    const action = actionOn("read", file);
    return withinLimit(
      action,
      limit,
      attempt(action, async () => {
        const { isFile, size } = await file.stat();
        if (isFile && size - await file.seek(0, Deno.SeekMode.Current) > limit) return undefined;
        return await readUpTo(limit, () => readChunk(file));
      }),
    );
  });
}

/**
 * Makes an operator that opens a file, writes all of `data` at its position, flushes and closes it, and gives `data`.
 *
 * @example
 * ```ts
 * import { Either, File, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const written = File.withTempDir((dir) => pipe(File.create(`${dir}/a`), File.writeAll("Hello, World!")));
 * assertEquals(await written, Either.right("Hello, World!"));
 * ```
 */
export function writeAll<D extends Uint8Array | string>(
  data: D,
): <E, R>(acquire: IO.IO<E, Deno.FsFile, R>) => IO.IO<E | FileError, D, R> {
  return (acquire) =>
    write(
      acquire,
      (file) => pipe(attempt(actionOn("write", file), () => writeFully(file, encode(data))), IO.map(() => data)),
    );
}
