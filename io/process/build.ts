import { quote } from "../../either/_message/mod.ts";
import { Plan } from "../stream/_plan/mod.ts";
import type { Stream } from "../stream/mod.ts";
import { SealedCommand, specOf } from "./_spec.ts";
import { splitWords, textOf } from "./_words.ts";
import type { Argument, Command } from "./command.ts";

/**
 * Makes a command, with no shell. Its own text splits at spaces, and quotes in it group words. Each value is text inside
 * one argument, whatever it holds, and an array is several arguments.
 *
 * A backslash is JavaScript's escape. One that would vanish, as in `\.`, is a `TypeError`.
 *
 * @throws {TypeError} For `undefined`, a NUL, or shell syntax outside quotes, such as `|`, `>`, `&&`, `;` or `$HOME`.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const command = Process.cmd`printf '<%s>' --name=${"a b"} ${["*", "it's"]}`;
 * assertEquals(await pipe(command, Process.readText()), Either.right("<--name=a b><*><it's>"));
 * ```
 */
export function cmd(strings: TemplateStringsArray, ...values: readonly Argument[]): Command {
  return new SealedCommand(splitWords(strings, values));
}

/**
 * Sets the folder that the program runs in. A program with a relative path is looked for from there.
 *
 * An inherited `PWD` follows it.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Process.cmd`pwd`, Process.cwd("/"), Process.readText()), Either.right("/"));
 * ```
 */
export function cwd(path: string | URL): <E, R>(self: Command<E, R>) => Command<E, R> {
  // Deno would take an empty or a missing path for our own folder.
  if (path instanceof URL ? path.protocol !== "file:" : typeof path !== "string" || path === "") {
    throw new TypeError('Cannot set the folder: it must be a path or a file: URL. The current one is "."');
  }
  const text = textOf(String(path), "Cannot set the folder: its path");
  const folder = text.startsWith("file://") ? new URL(text) : text;
  return (self) => new SealedCommand({ ...specOf(self), cwd: folder });
}

/**
 * Adds variables to those that the program inherits. The last value of a name wins.
 *
 * A new `PATH` is also where the program is looked for.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const stage = pipe(Process.cmd`printenv STAGE`, Process.env({ STAGE: "test" }), Process.readText());
 * assertEquals(await stage, Either.right("test"));
 * ```
 */
export function env(
  values: Readonly<Record<string, string | number | bigint>>,
): <E, R>(self: Command<E, R>) => Command<E, R> {
  if (Object(values) !== values || Symbol.iterator in values) {
    throw new TypeError("Cannot set the variables: they must be a plain object. See Object.fromEntries");
  }
  const added = Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      if (!/^[^=\0]+$/.test(name)) throw new TypeError('Cannot set a variable: its name is empty, or has "=" or a NUL');
      return [name, textOf(value, `Cannot set the variable ${quote(name)}: its value`)];
    }),
  );
  return (self) => {
    const spec = specOf(self);
    return new SealedCommand({ ...spec, env: { ...spec.env, ...added } });
  };
}

/**
 * Gives the program its standard input: text as UTF-8, bytes, or a Stream of either, such as another command's output.
 *
 * If the Stream fails, the program is stopped before it can see an end of input, and that failure is the result. If the
 * program ends or stops reading first, the Stream is released, and that is no failure.
 *
 * An input that fails within 100 ms of that, with no more to give, still fails it. If the program is a script, and one
 * of its own children does the reading, stopping that child takes `group`.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assertEquals } from "@std/assert";
 *
 * const endless = pipe(Process.cmd`yes`, Process.readStream());
 * const two = pipe(Process.cmd`head -n 2`, Process.input(endless), Process.readText());
 * assertEquals(await two, Either.right("y\ny"));
 * ```
 */
export function input<F = never, S = unknown>(
  source: string | Uint8Array | Stream<F, Uint8Array | string, S>,
): (self: Command<unknown, never>) => Command<F, S> {
  if (typeof source !== "string" && !(source instanceof Uint8Array) && !(source instanceof Plan)) {
    throw new TypeError(
      "Cannot set the input: it must be text, bytes or a Stream. See Process.readStream and Stream.fromReadable",
    );
  }
  return (self) => new SealedCommand({ ...specOf(self), input: source });
}
