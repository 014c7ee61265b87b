import { now } from "./_time/mod.ts";
import type { TimerOptions } from "./timers.ts";

/** Measures time on a monotonic clock. Disposing of it stops it. */
export interface Stopwatch extends Disposable {
  /** The milliseconds for which it has run. */
  readonly elapsed: number;
  /** Lets it run on. */
  readonly start: () => void;
  /** Stops it, and gives the time. */
  readonly stop: () => number;
  /** Stops it, and sets it to 0. */
  readonly reset: () => void;
}

/**
 * Makes a stopwatch that is running.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const watch = Fn.stopwatch();
 * assertEquals(watch.stop(), watch.elapsed);
 * ```
 */
export function stopwatch(options: TimerOptions = {}): Stopwatch {
  const { signal } = options;
  let before = 0;
  let since: number | undefined;
  const elapsed = () => before + (since === undefined ? 0 : now() - since);

  function start(): void {
    if (signal?.aborted) return;
    since ??= now();
    signal?.addEventListener("abort", stop);
  }
  function stop(): number {
    before = elapsed();
    since = undefined;
    signal?.removeEventListener("abort", stop);
    return before;
  }
  function reset(): void {
    stop();
    before = 0;
  }

  start();
  return {
    get elapsed() {
      return elapsed();
    },
    start,
    stop,
    reset,
    [Symbol.dispose]: () => void stop(),
  };
}
