import { parseJsonText } from "../../either/_decode/mod.ts";
import type { DecodeError, TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { validate } from "../_kit/mod.ts";
import { type Bytes, decodeAll, Gatherer, MiB } from "../_text/mod.ts";
import * as IO from "../mod.ts";
import { discard, forEach, into } from "../stream/mod.ts";
import { execute, type Settings, settingsOf } from "./_execute.ts";
import { cannotRead } from "./_failure.ts";
import { type Spec, specOf } from "./_spec.ts";
import type { Command } from "./command.ts";
import type { ProcessError } from "./error.ts";
import type { ReadJsonOptions, ReadOptions, ReadTextOptions, RunOptions } from "./options.ts";

const MAX_BYTES = 64 * MiB;

/** How a program ended, and all that it printed. */
export interface FullResult {
  /** The exit code. After a signal it is 128 plus the signal's number. */
  readonly code: number;
  /** The signal that ended it, such as `"SIGKILL"`. */
  readonly signal: string | null;
  /** Its standard output, with any final line break. */
  readonly stdout: string;
  /** Its standard error, with any final line break. */
  readonly stderr: string;
}

/**
 * Runs the program on our own terminal: it prints where we do, and without an `input` it reads what we would. It fails
 * unless the exit code is 0.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Process.cmd`test -d ${"/"}`, Process.run()), Either.right(undefined));
 * ```
 */
export function run(options: RunOptions = {}): <E, R>(self: Command<E, R>) => IO.IO<E | ProcessError, void, R> {
  const settings = { ...settingsOf(options, Infinity), inherits: true };
  if (settings.onStderr) throw new TypeError("run() does not capture standard error. For onStderr, use another reader");
  return (self) => pipe(execute(specOf(self), settings), into(discard));
}

/**
 * Gives all of the program's output. It fails unless the exit code is 0.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Process.cmd`echo hi`, Process.readBytes()), Either.right(new Uint8Array([104, 105, 10])));
 * ```
 */
export function readBytes(
  options: ReadOptions = {},
): <E, R>(self: Command<E, R>) => IO.IO<E | ProcessError | TooLargeError, Uint8Array<ArrayBuffer>, R> {
  const settings = settingsOf(options, MAX_BYTES);
  return (self) => gather(specOf(self), settings);
}

/**
 * Gives the program's output as text, without one final line break. It is decoded as a file is, so an invalid byte is a
 * `DecodeError`. It fails unless the exit code is 0.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const sorted = pipe(Process.cmd`sort`, Process.input("b\na\n"), Process.readText());
 * assertEquals(await sorted, Either.right("a\nb"));
 * ```
 */
export function readText(
  options: ReadTextOptions = {},
): <E, R>(self: Command<E, R>) => IO.IO<E | ProcessError | TooLargeError | DecodeError, string, R> {
  const settings = settingsOf(options, MAX_BYTES);
  return (self) => {
    const spec = specOf(self);
    return pipe(
      gather(spec, settings),
      IO.flatMap((bytes) => decodeAll(bytes, options, cannotRead(spec))),
      IO.map((text) => text.endsWith("\n") ? text.slice(0, text.endsWith("\r\n") ? -2 : -1) : text),
    );
  };
}

/**
 * Gives the program's output as JSON, decoded as by {@link readText}. It fails unless the exit code is 0.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const schema = z.object({ port: z.number() });
 * assertEquals(await pipe(Process.cmd`echo '{"port": 80}'`, Process.readJson({ schema })), Either.right({ port: 80 }));
 * ```
 */
export function readJson<A = unknown>(
  options: ReadJsonOptions<A> = {},
): <E, R>(self: Command<E, R>) => IO.IO<E | ProcessError | TooLargeError | DecodeError, Given<A>, R> {
  const read = readText(options);
  return (self) => {
    const action = cannotRead(specOf(self));
    return pipe(
      read(self),
      IO.flatMap((text) => parseJsonText(text, action, options)),
      IO.flatMap((value) => validate(value, options.schema, action)),
    );
  };
}

/**
 * Gives how the program ended and both of its outputs, whatever the exit code. `maxBytes` and the text options are for
 * each output. A program that cannot start, and an input that fails, are still failures.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const search = pipe(Process.cmd`grep -c tea`, Process.input("coffee\n"), Process.readFull());
 * assertEquals(await search, Either.right({ code: 1, signal: null, stdout: "0\n", stderr: "" }));
 * ```
 */
export function readFull(
  options: ReadTextOptions = {},
): <E, R>(self: Command<E, R>) => IO.IO<E | ProcessError | TooLargeError | DecodeError, FullResult, R> {
  const settings = settingsOf(options, MAX_BYTES);
  return (self) => {
    const spec = specOf(self);
    return IO.gen(function* () {
      const errors = new Gatherer();
      let status!: Deno.CommandStatus;
      const output = yield* gather(spec, { ...settings, stderr: errors, onEnd: (last) => IO.succeed(status = last) });
      const stdout = yield* decodeAll(output, options, cannotRead(spec));
      const stderr = yield* decodeAll(errors.bytes(), options, cannotRead(spec, "standard error"));
      return { code: status.code, signal: status.signal, stdout, stderr };
    });
  };
}

function gather(spec: Spec, settings: Settings): IO.IO<never, Bytes> {
  return IO.suspend(() => {
    const gathered = new Gatherer();
    return pipe(execute(spec, settings), forEach((chunk) => gathered.add(chunk)), IO.map(() => gathered.bytes()));
  });
}
