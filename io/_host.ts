// Signals, exiting and printing, which Deno does by its own API, and Node and Bun by Node's.

import { builtin, isDeno, nodeProcess } from "../_internal/mod.ts";

/** Listens to a signal, if the system has it, and gives a function that stops listening. */
export function onSignal(signal: Deno.Signal, listener: () => void): () => void {
  try {
    if (isDeno()) {
      Deno.addSignalListener(signal, listener);
      return () => Deno.removeSignalListener(signal, listener);
    }
    nodeProcess()?.on(signal, listener);
    return () => nodeProcess()?.off(signal, listener);
  } catch {
    // Which signals there are depends on the system, and on Windows also on the version of Deno.
    return () => {};
  }
}

let interruptedAt = -Infinity;

/** Notes that `IO.main` has had a SIGINT. */
export function noteInterrupt(): void {
  interruptedAt = performance.now();
}

/** Whether `IO.main` has had a SIGINT after this moment of `performance.now`. */
export function wasInterruptedSince(time: number): boolean {
  return interruptedAt >= time;
}

/** Ends the process. A browser has none, so there it throws. */
export function exit(code: number): never {
  if (isDeno()) Deno.exit(code);
  nodeProcess()?.exit(code);
  throw new Error(`The program has ended with the exit code ${code}`);
}

/** A value as the console would show it. */
export function inspect(value: unknown): string {
  if (isDeno()) return Deno.inspect(value);
  return builtin<{ inspect(value: unknown): string }>("node:util")?.inspect(value) ?? String(value);
}
