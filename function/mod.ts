/**
 * Composing and controlling plain functions.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Fn, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const double = Fn.memoize((n: number) => n * 2);
 * assertEquals(pipe(21, double, String), "42");
 * ```
 */

export { partial, rearg, spread, wrap } from "./arguments.ts";
export { compose } from "./compose.ts";
export { after, before, once } from "./count.ts";
export { type Curried, curry } from "./curry.ts";
export { debounce, type DebounceOptions, type Limited, throttle, type ThrottleOptions } from "./debounce.ts";
export { flow } from "./flow.ts";
export { memoize, type Memoized, type MemoizeOptions } from "./memoize.ts";
export { pipe } from "./pipe.ts";
export { type Stopwatch, stopwatch } from "./stopwatch.ts";
export { delay, schedule, type Timer, type TimerOptions } from "./timers.ts";
