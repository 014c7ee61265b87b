/**
 * Composing and controlling plain functions.
 *
 * @module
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
