import { isDeno } from "../_internal/mod.ts";
import { describeFailure } from "./_describe.ts";
import { exit, noteInterrupt, onSignal, wasInterruptedSince } from "./_host.ts";
import { hideOwnFrames } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, SuccessOf } from "./io.ts";
import { run, type RunArguments, type RunOptions } from "./run.ts";

export { describeFailure, wasInterruptedSince };

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGBREAK: 149 } as const;

/** How to run a script. */
export interface MainOptions extends Omit<RunOptions, "signal"> {
  /** Whether a failure is printed with its stack trace. The default is `true`. */
  readonly trace?: boolean | undefined;
}

/**
 * Runs the whole of a script, and resolves to its value.
 *
 * - A failure prints its message, its causes and its stack trace, and exits with 1.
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
  ...options: RunArguments<EnvOf<T>, MainOptions>
): Promise<SuccessOf<T>>;
export async function main(io: AnyIO, options?: MainOptions & { env?: unknown }): Promise<unknown> {
  const controller = new AbortController();
  let exitCode: number | undefined;

  const stopListening = (Object.keys(EXIT_CODES) as (keyof typeof EXIT_CODES)[]).map((signal) =>
    onSignal(signal, () => {
      if (exitCode !== undefined) exit(EXIT_CODES[signal]);
      exitCode = EXIT_CODES[signal];
      if (signal === "SIGINT") noteInterrupt();
      controller.abort(new DOMException(`The program received ${signal}`, "AbortError"));
    })
  );

  try {
    const result = await run(io, { ...options, signal: controller.signal } as never);
    if (result._tag === "Right") return result.right;
    console.error("%s", describeFailure(result.left, options?.trace ?? true));
    exitCode ??= 1;
  } catch (thrown) {
    if (thrown instanceof Error) {
      hideOwnFrames(thrown);
      if (isDeno()) printIfUncaught(thrown);
    }
    throw thrown;
  } finally {
    if (exitCode !== undefined) exit(exitCode);
    for (const stop of stopListening) stop();
  }
}

/** Deno prints an uncaught error with the frames that it was made with, and not with its `stack`. */
function printIfUncaught(defect: unknown): void {
  const listener = (event: Event) => {
    const { reason, error } = event as Partial<PromiseRejectionEvent & ErrorEvent>;
    if ((reason ?? error) !== defect || event.defaultPrevented) return;
    console.error("error: Uncaught", defect);
    Deno.exit(1);
  };
  addEventListener("unhandledrejection", listener);
  addEventListener("error", listener);
}
