import type { DecodeError, TooLargeError } from "../../either/mod.ts";
import * as IO from "../mod.ts";
import { splitLines } from "../stream/_plan/mod.ts";
import { concat, empty, fromIO, type Stream, suspend } from "../stream/mod.ts";
import { execute, type Settings, settingsOf } from "./_execute.ts";
import { cannotRead } from "./_failure.ts";
import { specOf } from "./_spec.ts";
import type { Command } from "./command.ts";
import type { ProcessError } from "./error.ts";
import type { ReadLinesOptions, ReadOptions } from "./options.ts";

/**
 * Streams the program's output, of any size. The program starts at the first read, waits while the consumer does, and is
 * stopped if the consumer leaves early. Unless the exit code is 0, the Stream fails after the last chunk.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const zeros = pipe(Process.cmd`head -c 100000 /dev/zero`, Process.readStream());
 * assertEquals(await pipe(zeros, Stream.reduce(0, (sum, chunk) => sum + chunk.length)), Either.right(100_000));
 * ```
 */
export function readStream(
  options?: ReadOptions & { readonly maxBytes?: undefined },
): <E, R>(self: Command<E, R>) => Stream<E | ProcessError, Uint8Array<ArrayBuffer>, R>;
/** With `maxBytes`, more output than that is a `TooLargeError`. */
export function readStream(
  options: ReadOptions,
): <E, R>(self: Command<E, R>) => Stream<E | ProcessError | TooLargeError, Uint8Array<ArrayBuffer>, R>;
export function readStream(
  options: ReadOptions = {},
): (self: Command<unknown, never>) => Stream<unknown, unknown, never> {
  const settings = settingsOf(options, Infinity);
  return (self) => execute(specOf(self), settings);
}

/**
 * Streams the lines of the program's output as they are printed, without their ends, and otherwise works as
 * {@link readStream}. A last line with no end is left out if a signal or a failed input may have cut it off.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const firstTwo = pipe(Process.cmd`yes`, Process.readLines(), Stream.take(2), Stream.collect);
 * assertEquals(await firstTwo, Either.right(["y", "y"]));
 * ```
 */
export function readLines(
  options: ReadLinesOptions = {},
): <E, R>(self: Command<E, R>) => Stream<E | ProcessError | TooLargeError | DecodeError, string, R> {
  const settings = settingsOf(options, Infinity);
  return (self) => {
    const spec = specOf(self);
    const split = splitLines(options, cannotRead(spec));
    return suspend(() => {
      // The failure of a program that exited by itself waits for its last line.
      let held: ProcessError | undefined;
      const onEnd: Settings["onEnd"] = ({ success, signal }, failure) =>
        signal ? IO.fail(failure()) : IO.succeed(held = success ? undefined : failure());
      const ending = suspend(() => held ? fromIO(IO.fail(held)) : empty);
      return concat(split(execute(spec, { ...settings, onEnd })), ending) as Stream<never, string>;
    });
  };
}
