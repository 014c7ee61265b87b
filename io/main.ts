import type { AnyIO, EnvOf, SuccessOf } from "./io.ts";
import { run, type RunArguments, type RunOptions } from "./run.ts";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Runs the whole of a script, and resolves to its value.
 *
 * - A failure prints its message and its causes, without a stack, and exits with 1.
 * - A defect is rethrown, so that Deno prints its stack.
 * - SIGINT (Ctrl-C) and SIGTERM cancel the work, wait for its cleanup, and exit with 130 and 143. A second signal exits
 *   at once.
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
  ...options: RunArguments<EnvOf<T>, Omit<RunOptions, "signal">>
): Promise<SuccessOf<T>>;
export async function main(io: AnyIO, options?: RunOptions & { env?: unknown }): Promise<unknown> {
  const controller = new AbortController();
  let exitCode: number | undefined;

  // Windows has no SIGTERM.
  const signals = Deno.build.os === "windows" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;
  const listeners = signals.map((signal) => {
    const listener = () => {
      if (exitCode !== undefined) Deno.exit(EXIT_CODES[signal]);
      exitCode = EXIT_CODES[signal];
      controller.abort(new DOMException(`The program received ${signal}`, "AbortError"));
    };
    Deno.addSignalListener(signal, listener);
    return [signal, listener] as const;
  });

  try {
    const result = await run(io, { ...options, signal: controller.signal } as never);
    if (result._tag === "Right") return result.right;
    console.error("%s", describeFailure(result.left));
    exitCode ??= 1;
  } finally {
    if (exitCode !== undefined) Deno.exit(exitCode);
    for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
  }
}

/** A failure as the user of a script should read it: messages and causes, and no stacks. */
function describeFailure(failure: unknown): string {
  if (Array.isArray(failure) && failure.length > 0) return failure.map(describeFailure).join("\n");
  let text = `error: ${messageOf(failure)}`;
  const seen = new Set([failure]);
  for (let cause = causeOf(failure); cause !== undefined && !seen.has(cause); cause = causeOf(cause)) {
    seen.add(cause);
    // A message often quotes its cause already.
    const message = messageOf(cause);
    if (!text.includes(message)) text += `\n  caused by: ${message}`;
  }
  return text;
}

function causeOf(error: unknown): unknown {
  return (error as { cause?: unknown } | null | undefined)?.cause;
}

function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message } = Object(error);
  if (typeof message === "string" && message !== "") return message;
  if (!(error instanceof Error)) return Deno.inspect(error);
  const { _tag, ...fields } = error as { _tag?: string };
  return Object.keys(fields).length > 0 ? `${error.name} ${Deno.inspect(fields)}` : error.name;
}
