// The ways into the run loop from outside.

import { type Either, left, right } from "../../either/mod.ts";
import type { AnyIO, Outcome } from "../io.ts";
import { outcomeOf } from "./exit.ts";
import { Fiber } from "./fiber.ts";
import { FAILURE, SUCCESS } from "./ops.ts";
import { Run } from "./scheduler.ts";

interface Options {
  readonly env?: unknown;
  readonly onSuppressed?: ((error: unknown) => void) | undefined;
}

/**
 * Starts a run without a promise or a signal. If the work never waits, `onEnd` is called before this returns. It must
 * not throw.
 */
export function start(
  io: AnyIO,
  { env, onSuppressed, deadline }: Options & { readonly deadline?: number | undefined },
  onEnd: (outcome: Outcome<unknown, unknown>) => void,
): { cancel(reason: unknown): void } {
  const parent = { run: new Run(onSuppressed), inherited: { env: env as object, deadline } };
  const fiber = new Fiber(parent, (exit) => onEnd(outcomeOf(exit)));
  fiber.resume(io, true);
  return fiber;
}

/** `IO.run`. */
export function toPromise(
  io: AnyIO,
  options?: Options & { readonly signal?: AbortSignal | undefined },
): Promise<Either<unknown, unknown>> {
  return new Promise((resolve, reject) => {
    const signal = options?.signal;
    if (signal?.aborted) return reject(signal.reason);
    const parent = { run: new Run(options?.onSuppressed), inherited: { env: options?.env as object } };
    const fiber = new Fiber(parent, (exit) => {
      unwatch?.();
      if (exit.op === SUCCESS) resolve(right(exit.data));
      else if (exit.op === FAILURE) resolve(left(exit.data));
      else reject(exit.data);
    });
    const unwatch = signal && watch(signal, fiber);
    fiber.resume(io, true);
  });
}

// Adding a listener takes time in proportion to those already there, so all runs on a signal share one.
const watchers = /* @__PURE__ */ new WeakMap<AbortSignal, { fibers: Set<Fiber>; listener: () => void }>();

/** Cancels the fiber when the signal aborts, until the returned function is called. */
function watch(signal: AbortSignal, fiber: Fiber): () => void {
  let watcher = watchers.get(signal);
  if (!watcher) {
    const fibers = new Set<Fiber>();
    watcher = { fibers, listener: () => fibers.forEach((each) => each.cancel(signal.reason)) };
    watchers.set(signal, watcher);
  }
  const { fibers, listener } = watcher;
  if (fibers.size === 0) signal.addEventListener("abort", listener);
  fibers.add(fiber);
  return () => {
    fibers.delete(fiber);
    if (fibers.size === 0) signal.removeEventListener("abort", listener);
  };
}
