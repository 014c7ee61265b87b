import { checkDuration } from "../either/_message/mod.ts";
import type { Option } from "../option/mod.ts";
import { Limiter, type Pace } from "./_limiter.ts";
import type { TimerOptions } from "./timers.ts";

/** At which ends of a burst of calls the function runs. */
export interface ThrottleOptions extends TimerOptions {
  /** Whether the first call runs at once. The default is `true` for `throttle`, and `false` for `debounce`. */
  readonly leading?: boolean | undefined;
  /** Whether the last call runs when its time comes. The default is `true`. Without it, that call gives None. */
  readonly trailing?: boolean | undefined;
}

/** When a debounced function runs. */
export interface DebounceOptions extends ThrottleOptions {
  /** The most milliseconds that calls which never pause can put it off. The default is no limit. */
  readonly maxWait?: number | undefined;
}

/** A function whose calls are thinned out. Disposing of it cancels. */
export interface Limited<Args extends unknown[], R> extends Disposable {
  /** Gives the result of the call that ran in this one's place, or None if none did. */
  (...args: Args): Promise<Option<Awaited<R>>>;
  /** Drops the call that is waiting, and its timer. Later calls work as before. */
  readonly cancel: () => void;
  /** Runs the call that is waiting now, and gives its result. */
  readonly flush: () => Promise<Option<Awaited<R>>>;
}

/**
 * Makes a function that calls `fn` with the latest arguments, once no call has come for `ms`. Unlike in Go, each call
 * gives a promise of the result.
 *
 * @example
 * ```ts
 * import { Fn, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * using search = Fn.debounce((text: string) => text.length, 60_000);
 * const calls = [search("a"), search("abc")];
 * search.flush(); // In place of waiting.
 * assertEquals(await Promise.all(calls), [Option.some(3), Option.some(3)]);
 * ```
 */
export function debounce<Args extends unknown[], R>(
  fn: (...args: Args) => R,
  ms: number,
  options: DebounceOptions = {},
): Limited<Args, R> {
  const { leading = false, trailing = true, maxWait = Infinity, signal } = options;
  checkDuration("ms", ms);
  checkDuration("maxWait", maxWait);
  return limited(fn, { quiet: ms, longest: maxWait, leading, trailing, signal });
}

/**
 * Makes a function that calls `fn` at most once every `ms`: at once, and then with the latest arguments.
 *
 * The period goes on after a `flush`.
 *
 * @example
 * ```ts
 * import { Fn, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * using show = Fn.throttle((percent: number) => percent, 60_000);
 * const calls = [show(1), show(2), show(100)];
 * show.flush(); // In place of waiting.
 * assertEquals(await Promise.all(calls), [Option.some(1), Option.some(100), Option.some(100)]);
 * ```
 */
export function throttle<Args extends unknown[], R>(
  fn: (...args: Args) => R,
  ms: number,
  options: ThrottleOptions = {},
): Limited<Args, R> {
  const { leading = true, trailing = true, signal } = options;
  checkDuration("ms", ms);
  return limited(fn, { quiet: Infinity, longest: ms, leading, trailing, signal });
}

function limited<Args extends unknown[], R>(fn: (...args: Args) => R, pace: Pace): Limited<Args, R> {
  if (!pace.leading && !pace.trailing) {
    throw new TypeError("With neither leading nor trailing, the function would never run");
  }
  const limiter = new Limiter(pace);
  const { cancel, flush } = limiter;
  function call(this: unknown, ...args: Args): unknown {
    return limiter.call(() => fn.apply(this, args));
  }
  return Object.assign(call, { cancel, flush, [Symbol.dispose]: cancel }) as Limited<Args, R>;
}
