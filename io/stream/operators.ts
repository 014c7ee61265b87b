import { checkCount, checkDuration } from "../../either/_message/mod.ts";
import { effectOf, MAP, Step, unit, withFiber, within } from "../_runtime/mod.ts";
import { type EnvOf, type FailureOf, retry as retryIO, type RetryOptions, TimeoutError } from "../mod.ts";
import { limitedPulls } from "./_background.ts";
import { open, Plan, produce, transform } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * Transforms each element.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Stream.fromIterable([1, 2]), Stream.map((n) => n * 2), Stream.collect), Either.right([2, 4]));
 * ```
 */
export function map<A, B>(fn: (element: A) => B): <E, R>(self: Stream<E, A, R>) => Stream<E, B, R> {
  return (self) =>
    transform<A, B>(self, (outlet) => (batch) => {
      for (const element of batch) outlet.push(fn(element));
    });
}

/**
 * Streams each running value of a fold, without `first`.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const totals = pipe(Stream.fromIterable([1, 2, 3]), Stream.scan(0, (total, n) => total + n));
 * assertEquals(await Stream.collect(totals), Either.right([1, 3, 6]));
 * ```
 */
export function scan<A, B>(
  first: B,
  fn: (running: B, element: A) => B,
): <E, R>(self: Stream<E, A, R>) => Stream<E, B, R> {
  return (self) =>
    transform<A, B>(self, (outlet) => {
      let running = first;
      return (batch) => {
        for (const element of batch) outlet.push(running = fn(running, element));
      };
    });
}

/**
 * Keeps the elements that pass the test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Stream.fromIterable([1, 2, 3]), Stream.filter((n) => n > 1), Stream.collect), Either.right([2, 3]));
 * ```
 */
export function filter<A, B extends A>(
  guard: (element: A) => element is B,
): <E, R>(self: Stream<E, A, R>) => Stream<E, B, R>;
/** Keeps the elements that pass the test. */
export function filter<A>(
  predicate: (element: A) => boolean,
): <E, B extends A, R>(self: Stream<E, B, R> & Stream<unknown, A, never>) => Stream<E, B, R>;
export function filter<A>(predicate: (element: A) => boolean): (self: Stream<unknown, A, never>) => Plan {
  return (self) =>
    transform<A, A>(self, (outlet) => (batch) => {
      for (const element of batch) if (predicate(element)) outlet.push(element);
    });
}

/**
 * Ends after `count` elements, and asks its source for no more than that.
 *
 * @example
 * ```ts
 * import { Either, IO, Option, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const forever = Stream.fromReader(() => IO.succeed(Option.some("y")));
 * assertEquals(await pipe(forever, Stream.take(2), Stream.collect), Either.right(["y", "y"]));
 * ```
 */
export function take(count: number): <E, A, R>(self: Stream<E, A, R>) => Stream<E, A, R> {
  checkCount("count", count);
  return (self) =>
    new Plan(() => {
      const source = open(self);
      let left = count;
      const counted = (batch?: unknown[]) => {
        left -= batch?.length ?? 0;
        return batch;
      };
      return {
        pull: (most) => left === 0 ? unit : new Step(MAP, source.pull(Math.min(most, left)), counted),
        close: () => source.close(),
      };
    });
}

/**
 * Ends before the first element that fails the test, and asks its source for none after it. A type guard narrows.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const small = pipe(Stream.fromIterable([1, 2, 9, 3]), Stream.takeWhile((n) => n < 5), Stream.collect);
 * assertEquals(await small, Either.right([1, 2]));
 * ```
 */
export function takeWhile<A, B extends A>(
  guard: (element: A) => element is B,
): <E, R>(self: Stream<E, A, R>) => Stream<E, B, R>;
/** Ends before the first element that fails the test. */
export function takeWhile<A>(
  predicate: (element: A) => boolean,
): <E, B extends A, R>(self: Stream<E, B, R> & Stream<unknown, A, never>) => Stream<E, B, R>;
export function takeWhile<A>(predicate: (element: A) => boolean): (self: Stream<unknown, A, never>) => Plan {
  return (self) =>
    new Plan(() => {
      const source = open(self);
      let isOver = false;
      const tested = (batch?: A[]) => {
        isOver = !batch || !predicate(batch[0]!);
        return isOver ? undefined : batch;
      };
      return { pull: () => isOver ? unit : new Step(MAP, source.pull(1), tested), close: () => source.close() };
    });
}

/**
 * Leaves the first `count` elements out.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Stream.fromIterable(["head", "a"]), Stream.drop(1), Stream.collect), Either.right(["a"]));
 * ```
 */
export function drop(count: number): <E, A, R>(self: Stream<E, A, R>) => Stream<E, A, R> {
  checkCount("count", count);
  return (self) =>
    transform(self, (outlet) => {
      let left = count;
      return (batch) => {
        outlet.pushAll(batch.slice(left));
        left = Math.max(0, left - batch.length);
      };
    });
}

/**
 * Calls `fn` with each element, and passes the element on. An IO or a promise that `fn` returns is waited for first.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * await pipe(Stream.fromIterable([1, 2, 3]), Stream.tap((n) => seen.push(n)), Stream.take(2), Stream.collect);
 * assertEquals(seen, [1, 2]);
 * ```
 */
export function tap<A, T>(
  fn: (element: A) => T,
): <E, B extends A, R>(self: Stream<E, B, R> & Stream<unknown, A, never>) => Stream<E | FailureOf<T>, B, R & EnvOf<T>> {
  return (self) =>
    produce<A>((outlet) => {
      const source = open<A>(self);
      let batch: A[] = [];
      let next = 0;
      const pass = () => outlet.push(batch[next++]!);
      function store(pulled: A[] | undefined): void {
        if (!pulled) return outlet.end();
        batch = pulled;
        next = 0;
      }
      return {
        fill(most) {
          if (next === batch.length) return new Step(MAP, source.pull(most), store);
          for (; next < batch.length; pass()) {
            const effect = effectOf(fn(batch[next]!));
            if (effect !== unit) return new Step(MAP, effect, pass);
          }
          return unit;
        },
        close: () => source.close(),
      };
    });
}

/**
 * Fails with a `TimeoutError` when an element takes longer than `ms` to come. The consumer's own time does not count.
 * To limit the whole stream, put `IO.timeout` around its consumer.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = await pipe(Stream.fromReader(() => IO.never), Stream.timeout(1), Stream.collect);
 * assert(Either.isLeft(result));
 * assertEquals(result.left._tag, "TimeoutError");
 * ```
 */
export function timeout(ms: number): <E, A, R>(self: Stream<E, A, R>) => Stream<E | TimeoutError, A, R> {
  checkDuration("timeout", ms);
  const expired = () => new TimeoutError(`Cannot read the stream: nothing came within ${ms} ms`, { ms });
  return (self) =>
    produce((outlet) => {
      const source = open(self);
      const store = (batch?: unknown[]) => batch ? outlet.pushAll(batch) : outlet.end();
      const pull = (most: number) =>
        withFiber((fiber) => {
          limitedPulls.add(fiber);
          return new Step(MAP, source.pull(most), store);
        });
      return { fill: (most) => within(ms, pull(most), expired), close: () => source.close() };
    });
}

/**
 * Tries a read again after a failure, with the options of `IO.retry`, which count afresh for each read. No element is
 * skipped or repeated. A source that cannot go on, such as a broken connection, fails the same way each time.
 *
 * @example
 * ```ts
 * import { Either, IO, Option, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * let attempts = 0;
 * const flaky = Stream.fromReader(() => ++attempts < 3 ? IO.fail("busy") : IO.succeed(Option.some("ok")));
 * assertEquals(await pipe(flaky, Stream.retry({ times: 5 }), Stream.take(1), Stream.collect), Either.right(["ok"]));
 * ```
 */
export function retry<E>(
  options: RetryOptions<E> = {},
): <F extends E, A, R>(self: Stream<F, A, R> & Stream<E, unknown, never>) => Stream<F, A, R> {
  const retried = retryIO(options as RetryOptions);
  return (self) =>
    new Plan(() => {
      const source = open<unknown>(self);
      return { pull: (most) => retried(withFiber(() => source.pull(most))), close: () => source.close() };
    });
}
