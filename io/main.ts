import { type KnownTag, tagOf } from "../option/_shape/mod.ts";
import { describeFailure } from "./_describe.ts";
import { exit, noteInterrupt, onSignal, wasInterruptedSince } from "./_host.ts";
import { endTrace } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, SuccessOf } from "./io.ts";
import { run, type RunArguments, type RunOptions } from "./run.ts";

export { describeFailure, wasInterruptedSince };

const SIGNAL_CODES = { SIGINT: 130, SIGTERM: 143, SIGBREAK: 149 } as const;

/** How to run a script that may fail with an `E`. */
export interface MainOptions<E = unknown> extends Omit<RunOptions, "signal"> {
  /** Whether a failure is printed with its stack trace. The default is `true`. */
  readonly trace?: boolean | undefined;
  /** The exit code for a failure's tag, from 0 to 255, as in `{ Usage: 2 }`. The default for each is 1. */
  // The empty name keeps the type from being `{}`, which would take any tag.
  readonly exitCodes?: { readonly [Tag in KnownTag<E> | ""]?: number | undefined } | undefined;
}

/**
 * Runs the whole of a script, and resolves to its value.
 *
 * - A failure prints its message, its causes and its stack trace, and exits with 1, or as `exitCodes` says.
 * - A defect is rethrown. If nothing catches it, it is printed with its stack.
 * - SIGINT (Ctrl-C) and SIGTERM cancel the work, wait for its cleanup, and exit with 130 and 143. A second signal exits
 *   at once. On Windows, Ctrl-Break does the same, with 149.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.main(IO.succeed("done")), "done");
 * ```
 */
export function main<T>(
  io: T & AnyIO,
  ...options: RunArguments<EnvOf<T>, MainOptions<NoInfer<FailureOf<T>>>>
): Promise<SuccessOf<T>>;
export async function main(io: AnyIO, options?: MainOptions & { env?: unknown }): Promise<unknown> {
  const exitCodes = new Map(Object.entries(options?.exitCodes ?? {}));
  for (const [tag, code = 1] of exitCodes) {
    const isValid = Number.isInteger(code) && code >= 0 && code <= 255;
    if (!isValid) throw new RangeError(`The exit code of ${tag} must be a whole number from 0 to 255, but is ${code}`);
  }
  const controller = new AbortController();
  let exitCode: number | undefined;

  const stopListening = (Object.keys(SIGNAL_CODES) as (keyof typeof SIGNAL_CODES)[]).map((signal) =>
    onSignal(signal, () => {
      if (exitCode !== undefined) exit(SIGNAL_CODES[signal]);
      exitCode = SIGNAL_CODES[signal];
      if (signal === "SIGINT") noteInterrupt();
      controller.abort(new DOMException(`The program received ${signal}`, "AbortError"));
    })
  );

  try {
    const result = await run(io, { ...options, signal: controller.signal } as never);
    if (result._tag === "Right") return result.right;
    console.error("%s", describeFailure(result.left, options?.trace ?? true));
    exitCode ??= exitCodes.get(tagOf(result.left) as string) ?? 1;
  } catch (thrown) {
    endTrace(thrown, main);
    throw thrown;
  } finally {
    if (exitCode !== undefined) exit(exitCode);
    for (const stop of stopListening) stop();
  }
}
