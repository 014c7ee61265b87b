import { checkDuration } from "../either/_message/mod.ts";
import { none, type Option } from "../option/mod.ts";
import { outcomeOf } from "./_limiter.ts";
import { beats, startTimer } from "./_time/mod.ts";

/** What else stops a timer. */
export interface TimerOptions {
  /** Cancels it for good. */
  readonly signal?: AbortSignal | undefined;
}

/** Work that waits for its time. Disposing of it cancels, and `await using` also waits for a call under way. */
export interface Timer<A> extends Disposable, AsyncDisposable {
  /** Settles when it is over. It rejects with what the function threw. */
  readonly done: Promise<A>;
  /** Stops the timer. A call under way goes on to its end. */
  readonly cancel: () => void;
}

/**
 * Calls `fn` after `ms`, however long that is. `done` gives its result, or None if it was cancelled first.
 *
 * @example
 * ```ts
 * import { Fn, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Fn.delay(() => "hello", 1).done, Option.some("hello"));
 * ```
 */
export function delay<R>(fn: () => R, ms: number, options: TimerOptions = {}): Timer<Option<Awaited<R>>> {
  checkDuration("ms", ms);
  return timer(options, async (sleep) => await sleep(ms) ? await outcomeOf(fn) : none);
}

/**
 * Calls `fn` now, and then every `ms` until it is cancelled or `fn` throws. The beats are counted from the start, so they
 * do not drift. A promise that `fn` returns is waited for, and the beats that pass meanwhile are skipped.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * {
 *   using _ = Fn.schedule(() => count++, 60_000);
 * }
 * assertEquals(count, 1);
 * ```
 */
export function schedule(fn: () => unknown, ms: number, options: TimerOptions = {}): Timer<void> {
  checkDuration("ms", ms);
  return timer(options, async (sleep) => {
    if (options.signal?.aborted) return;
    const untilNext = beats(ms);
    do await fn(); while (await sleep(untilNext()));
  });
}

/** Starts `body`, whose `sleep` tells whether the time passed with no cancellation. */
function timer<A>({ signal }: TimerOptions, body: (sleep: (ms: number) => Promise<boolean>) => Promise<A>): Timer<A> {
  let cancelled = signal?.aborted ?? false;
  let wake: (() => void) | undefined;
  function cancel(): void {
    cancelled = true;
    wake?.();
  }
  async function sleep(ms: number): Promise<boolean> {
    if (cancelled) return false;
    await new Promise<void>((resolve) => {
      const stop = startTimer(ms, resolve);
      wake = () => resolve(stop());
    });
    return !cancelled;
  }

  signal?.addEventListener("abort", cancel);
  const done = body(sleep).finally(() => signal?.removeEventListener("abort", cancel));
  return {
    done,
    cancel,
    [Symbol.dispose]: cancel,
    async [Symbol.asyncDispose]() {
      cancel();
      await done;
    },
  };
}
