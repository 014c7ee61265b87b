/**
 * Other programs, run with no shell. A command is an immutable value, and a reader turns it into an IO or a Stream. A
 * child never outlives the work that started it.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const name = "$HOME; *";
 * const greeting = pipe(Process.cmd`echo Hello, ${name}`, Process.readText(), IO.timeout(30_000));
 * assertEquals(await greeting, Either.right("Hello, $HOME; *"));
 * ```
 */

export { cmd, cwd, env, input } from "./build.ts";
export type { Argument, Command } from "./command.ts";
export { ProcessError, type ProcessErrorReason } from "./error.ts";
export type { ReadJsonOptions, ReadLinesOptions, ReadOptions, ReadTextOptions, RunOptions } from "./options.ts";
export { type FullResult, readBytes, readFull, readJson, readText, run } from "./read.ts";
export { readLines, readStream } from "./stream.ts";
