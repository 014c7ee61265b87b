import { checkCount, checkDuration } from "../either/_message/mod.ts";
import { CATCH, chain, Step } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";
import { fail } from "./make.ts";
import { sleep } from "./sleep.ts";

/** When and how often to try again. `attempt` is the number of the attempt that just failed, from 1. */
export interface RetryOptions<E = unknown> {
  /** How many retries may follow the first attempt. The default is 2. */
  readonly times?: number | undefined;
  /** The milliseconds to wait before a retry. The default is 0. See `IO.exponential`. */
  readonly delay?: number | ((attempt: number, error: E) => number) | undefined;
  /** Whether this failure is worth a retry. By default every one is. */
  readonly while?: ((error: E, attempt: number) => boolean) | undefined;
}

/**
 * Runs the work again after a failure. The last failure is the result. A defect is never retried, and cancellation
 * ends the wait between attempts at once.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let attempts = 0;
 * const flaky = IO.suspend(() => ++attempts < 3 ? IO.fail("busy") : IO.succeed("done"));
 * const result = await pipe(flaky, IO.retry({ times: 5, delay: 1, while: (error) => error === "busy" }));
 * assertEquals([result, attempts], [Either.right("done"), 3]);
 * ```
 */
export function retry<E>(
  options: RetryOptions<E> = {},
): <F extends E, A, R>(self: IO<F, A, R> & IO<E, unknown, never>) => IO<F, A, R> {
  const { times = 2, delay = 0, while: worthRetrying } = options;
  checkCount("times", times);
  if (typeof delay !== "function") checkDuration("delay", delay);

  return (self) => {
    const attempt = (number: number): Step =>
      new Step(CATCH, self, (error: E) => {
        if (number > times || (worthRetrying && !worthRetrying(error, number))) return fail(error);
        const ms = typeof delay === "function" ? delay(number, error) : delay;
        return ms === 0 ? attempt(number + 1) : chain(sleep(ms), () => attempt(number + 1));
      });
    return attempt(1);
  };
}

/** The shape of a backoff. */
export interface ExponentialOptions {
  /** The first delay, in milliseconds. The default is 100. */
  readonly base?: number | undefined;
  /** The longest delay. The default is 30,000. */
  readonly max?: number | undefined;
  /**
   * The share of each delay that chance may take off, so that clients do not retry in step: from 0 to 1, or `false`
   * for 0. The default, and `true`, is 0.5.
   */
  readonly jitter?: number | boolean | undefined;
}

/**
 * Makes a `delay` for {@link retry} that doubles with each attempt.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const delay = IO.exponential({ base: 100, max: 500, jitter: 0 });
 * assertEquals([1, 2, 3, 4].map(delay), [100, 200, 400, 500]);
 * ```
 */
export function exponential(options: ExponentialOptions = {}): (attempt: number) => number {
  const { base = 100, max = 30_000, jitter = true } = options;
  const share = jitter === true ? 0.5 : Number(jitter);
  checkDuration("base", base);
  checkDuration("max", max);
  if (!(share >= 0 && share <= 1)) throw new RangeError(`jitter must be from 0 to 1, but is ${jitter}`);
  return (attempt) => base && Math.min(max, base * 2 ** (attempt - 1)) * (1 - share * Math.random());
}
