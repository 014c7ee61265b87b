/**
 * Lazy, cancellable work with typed failures, which always cleans up after itself.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const lookUp = IO.fn(function* (id: number) {
 *   yield* IO.sleep(1);
 *   return `user ${id}`;
 * });
 *
 * const users = IO.forEach([1, 2], (id) => pipe(lookUp(id), IO.timeout(5_000), IO.retry()), { concurrency: 2 });
 * assertEquals(await users, Either.right(["user 1", "user 2"]));
 * ```
 */

export { alongside } from "./alongside.ts";
export { type Atomic, atomic } from "./atomic.ts";
export { type Cached, cached } from "./cached.ts";
export { callback } from "./callback.ts";
export { circuitBreaker, CircuitOpenError } from "./circuit_breaker.ts";
export type { CircuitBreaker, CircuitBreakerOptions } from "./circuit_breaker.ts";
export { ask, context, provide } from "./environment.ts";
export { all, type ConcurrencyOptions, forEach } from "./for_each.ts";
export { fork, type Future } from "./fork.ts";
export { fn, gen } from "./gen.ts";
export type { AnyIO, Context, EnvOf, FailureOf, IO, Kleisli, Operator, Outcome, SuccessOf } from "./io.ts";
export { main, type MainOptions } from "./main.ts";
export {
  eitherize,
  fail,
  fromEither,
  fromOption,
  promise,
  succeed,
  suspend,
  sync,
  tryCatch,
  tryPromise,
} from "./make.ts";
export { type Queue, queue } from "./queue.ts";
export { any, race } from "./race.ts";
export { type RateLimit, rateLimit, type RateLimitOptions } from "./rate_limit.ts";
export { catchAll, catchDefect, catchIf, catchTag, mapError, tapError } from "./recover.ts";
export { repeat, type RepeatOptions } from "./repeat.ts";
export { bracket, ensuring, onExit, type Resource, uncancellable, using } from "./resource.ts";
export { exponential, type ExponentialOptions, retry, type RetryOptions } from "./retry.ts";
export { run, type RunOptions, runOrThrow, runSync } from "./run.ts";
export { type Semaphore, semaphore } from "./semaphore.ts";
export { never, sleep } from "./sleep.ts";
export { span, type SpanAttributes } from "./span.ts";
export type { TextOptions } from "./text_options.ts";
export { timeout, TimeoutError } from "./timeout.ts";
export { either, flatMap, map, tap, timed } from "./transform.ts";
