import { stringifyJson } from "../either/_decode/mod.ts";
import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { atPath, checkMode, failureOf, nameTarget, Refusal } from "./_system/mod.ts";
import { encode, Writer, writes } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { WriteJsonOptions, WriteOptions } from "./options.ts";
import type { Path } from "./path.ts";

/**
 * Replaces a file's content, atomically and durably: after a failure, a cancellation or a crash, the path holds all of
 * the old content or all of the new. It keeps the file's mode and writes through a symbolic link. A device or a pipe is
 * written directly. Writes to one path from this process land in the order in which they started.
 *
 * - The owner is kept where the system allows. Other hard links keep the old content, and extended attributes are not
 *   carried over.
 * - Only a killed process leaves its temporary file behind. It is named `.penstock-*.tmp`, and can be deleted.
 * - A rename or a removal that finds the file busy, as under a virus scanner, is tried again for 0.6 s.
 * - A timeout ends the wait for a pipe with nobody at its other end. The system call goes on, and keeps the process
 *   alive until `Deno.exit`.
 * - The order also covers appends, sinks, `copy`, `move` and `remove`, however the path is spelled, and through the
 *   links that `--allow-read` lets be seen. It does not cover reads, handles, workers, other hard links, or a file and
 *   the folder around it. In one `IO.all`, a write inside a `race` or another `all` may start after a plain one that is
 *   listed later.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const size = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeBytes(`${dir}/data.bin`, new Uint8Array(3));
 *   return (yield* File.stat(`${dir}/data.bin`)).size;
 * }));
 * assertEquals(await size, Either.right(3));
 * ```
 */
export function writeBytes(path: Path, bytes: Uint8Array, options: WriteOptions = {}): IO.IO<FileError, void> {
  return writeWith(path, () => encode(bytes), options);
}

/**
 * Writes text as UTF-8, as {@link writeBytes} does bytes.
 *
 * Half of a surrogate pair cannot be stored, and is a failure.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a.txt`, "héllo");
 *   return yield* File.readText(`${dir}/a.txt`);
 * }));
 * assertEquals(await text, Either.right("héllo"));
 * ```
 */
export function writeText(path: Path, text: string, options: WriteOptions = {}): IO.IO<FileError, void> {
  return writeWith(path, () => encode(text), options);
}

/**
 * Writes a value as JSON with a final line break, as {@link writeBytes} does bytes. What JSON would lose, such as `NaN`,
 * a Map, a cycle, or without `bigInts` a bigint, is a failure, and the file stays as it was.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeJson(`${dir}/a.json`, { id: 1 }, { indent: 0 });
 *   return yield* File.readText(`${dir}/a.json`);
 * }));
 * assertEquals(await text, Either.right('{"id":1}\n'));
 * ```
 */
export function writeJson(path: Path, value: unknown, options: WriteJsonOptions = {}): IO.IO<FileError, void> {
  return writeWith(path, () => {
    const json = stringifyJson(value, options.indent ?? 2, options);
    if (json._tag === "Left") throw new Refusal("Other", json.left);
    return encode(`${json.right}\n`);
  }, options);
}

function writeWith(path: Path, content: () => Uint8Array, options: WriteOptions): IO.IO<FileError, void> {
  checkMode(options);
  return atPath("write", path, (action) =>
    pipe(
      // The content is what the value is now, and not when the lock is had.
      IO.tryCatch(content, (thrown) => failureOf(action, thrown)),
      IO.flatMap((bytes) =>
        writes.withLock(() => [nameTarget(action.path)], ([real]) => {
          const writer = new Writer(action, options, real!);
          return pipe(
            writer.open(),
            IO.flatMap(() => writer.write(bytes)),
            IO.flatMap(() => writer.commit()),
            IO.onExit(() => writer.close()),
          );
        })
      ),
    ));
}
