import type { DecodeError, TooLargeError } from "../either/mod.ts";
import { pipe } from "../function/mod.ts";
import { done } from "../io/_kit/mod.ts";
import { Encoder } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { SinkPlan, splitLines } from "../io/stream/_plan/mod.ts";
import { bracket, fromReader, type LineOptions, type Sink, type Stream } from "../io/stream/mod.ts";
import { ChunkReader } from "./_read/mod.ts";
import { type Action, atPath, cannotRead, checkMode, failureOf, nameTarget, type PathNames } from "./_system/mod.ts";
import { bytesOrRefusal, Writer, writes } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { WriteOptions } from "./options.ts";
import type { Path } from "./path.ts";

/**
 * Streams a file, a pipe or a device in chunks of up to 64 KiB. It is opened at the first read, and closed however the
 * consumer stops.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const size = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeBytes(`${dir}/a.bin`, new Uint8Array(100_000));
 *   return yield* pipe(File.readChunks(`${dir}/a.bin`), Stream.reduce(0, (sum, chunk) => sum + chunk.length));
 * }));
 * assertEquals(await size, Either.right(100_000));
 * ```
 */
export function readChunks(path: Path): Stream<FileError, Uint8Array<ArrayBuffer>> {
  return bracket(
    atPath("read", path, (action) => IO.succeed(new ChunkReader(action))),
    (reader) => fromReader(() => reader.next()),
    (reader) => reader.close(),
  );
}

/**
 * Streams the lines of a file of any size, without their ends. It is decoded as by `readText`, and LF, CRLF and CR all
 * end a line.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const lines = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a.txt`, "one\r\ntwo\n");
 *   return yield* Stream.collect(File.readLines(`${dir}/a.txt`));
 * }));
 * assertEquals(await lines, Either.right(["one", "two"]));
 * ```
 */
export function readLines(
  path: Path,
  options: LineOptions = {},
): Stream<FileError | DecodeError | TooLargeError, string> {
  return splitLines(options, cannotRead(path))(readChunks(path));
}

/**
 * Makes a sink that writes bytes, or text as UTF-8, and adds no line ends. It is atomic as `writeBytes` is: the file is
 * replaced only when the stream has ended well, so a stream may be written to the file that it reads.
 *
 * Writes to the path that start while the stream runs do not wait for it, but count as later: one that replaces the
 * file wins, and appended text follows the stream's.
 *
 * A file that is moved away or removed meanwhile is made anew. With `{ atomic: false }`, the sink's pieces and appends
 * are mixed in the order in which they come.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* pipe(Stream.fromIterable(["one\n", "two\n"]), Stream.into(File.sink(`${dir}/a.txt`)));
 *   return yield* File.readText(`${dir}/a.txt`);
 * }));
 * assertEquals(await text, Either.right("one\ntwo\n"));
 * ```
 */
export function sink(path: Path, options: WriteOptions = {}): Sink<FileError, Uint8Array | string> {
  checkMode(options);
  return new SinkPlan<Uint8Array | string>(() => {
    let action: Action;
    let names: PathNames | undefined;
    let writer: Writer | undefined;
    const encoder = new Encoder();

    /** A call that was cancelled goes on, so its lock is held until the writer has closed. */
    function withLock(work: (real: string) => IO.IO<FileError, void>): IO.IO<FileError, void> {
      return writes.withLock(
        () => [names ??= nameTarget(action.path)],
        ([real]) => pipe(work(real!), IO.onExit(({ _tag }) => _tag === "Success" ? done : writer!.close())),
      );
    }

    function flush(last: boolean): IO.IO<FileError, void> {
      return pipe(
        IO.tryCatch(() => bytesOrRefusal(encoder.take(last)), (thrown) => failureOf(action, thrown)),
        IO.flatMap((bytes) => {
          if (bytes.length === 0) return done;
          return writer!.isInPlace ? withLock(() => writer!.write(bytes)) : writer!.write(bytes);
        }),
      );
    }

    return {
      start: () =>
        atPath("write", path, (checked) => {
          action = checked;
          return withLock((real) => (writer = new Writer(action, options, real)).open());
        }),
      write(element) {
        const large = element?.length >= 65_536;
        // Bytes that have to wait are copied, since their owner may fill them again.
        encoder.add(!large && element instanceof Uint8Array ? new Uint8Array(element) : element);
        return large ? flush(false) : done;
      },
      flush: () => flush(false),
      finish: () => pipe(flush(true), IO.flatMap(() => withLock(() => writer!.commit()))),
      close: () => writer?.close() ?? done,
    };
  });
}
