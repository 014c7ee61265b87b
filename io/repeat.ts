import { checkCount, checkDuration } from "../either/_message/mod.ts";
import { beats } from "../function/_time/mod.ts";
import { chain, type Step, withFiber } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";
import { succeed } from "./make.ts";
import { sleep } from "./sleep.ts";

/** How often to run. */
export interface RepeatOptions {
  /** The milliseconds from the start of one run to the start of the next. The default is 0: no wait. */
  readonly every?: number | undefined;
  /** How many runs there are in all, the first included. The default is `Infinity`. */
  readonly times?: number | undefined;
}

/**
 * Runs the work now, and again on a steady beat, until it fails or has run `times` times. It gives the last value.
 * Runs never overlap: a beat that passes during a run is skipped.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * assertEquals(await pipe(IO.sync(() => ++count), IO.repeat({ every: 1, times: 3 })), Either.right(3));
 * ```
 */
export function repeat(options: RepeatOptions = {}): <E, A, R>(self: IO<E, A, R>) => IO<E, A, R> {
  const { every = 0, times = Infinity } = options;
  checkDuration("every", every);
  checkCount("times", times, 1);

  return (self) =>
    withFiber(() => {
      const untilNextBeat = beats(every);
      let runs = 0;
      const again: Step = chain(self, (value) => {
        if (++runs >= times) return succeed(value);
        return every === 0 ? again : chain(sleep(untilNextBeat()), () => again);
      });
      return again;
    });
}
