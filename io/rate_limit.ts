import { Ring } from "../_internal/mod.ts";
import { checkCount, checkDuration } from "../either/_message/mod.ts";
import { now } from "../function/_time/mod.ts";
import { chain, type Step, unit, withFiber } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";
import { semaphore } from "./semaphore.ts";
import { sleep } from "./sleep.ts";

/** How much work may start in how much time. */
export interface RateLimitOptions {
  /** The most starts in any window of `per` milliseconds. */
  readonly count: number;
  /** The length of the window. */
  readonly per: number;
}

/** Starts the IO that it is given once the limit allows. */
export type RateLimit = <E, A, R>(self: IO<E, A, R>) => IO<E, A, R>;

/**
 * Makes a limit on starts that separate pieces of work share, even across runs. Work starts in the order of
 * asking, and does not count if it is cancelled while it waits. Put it before `retry`, so that each attempt counts.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const limited = IO.rateLimit({ count: 2, per: 10 });
 * const doubled = IO.forEach([1, 2, 3], (n) => limited(IO.succeed(n * 2)), { concurrency: 3 });
 * assertEquals(await doubled, Either.right([2, 4, 6]));
 * ```
 */
export function rateLimit(options: RateLimitOptions): RateLimit {
  const { count, per } = options;
  checkCount("count", count, 1);
  checkDuration("per", per);
  /** The times of the starts that are still in the window. */
  const starts = new Ring<number>();
  const untilRoom: Step = withFiber(() => {
    const time = now();
    while (starts.size > 0 && starts.first! + per <= time) starts.shift();
    return starts.size < count ? unit : chain(sleep(starts.first! + per - time), () => untilRoom);
  });
  // Only the first in line watches the clock.
  const turn = semaphore(1)(untilRoom);

  return (self) =>
    chain(turn, () => {
      starts.push(now());
      return self;
    });
}
