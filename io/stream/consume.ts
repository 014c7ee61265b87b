import { chain, defer, effectOf, type Step, unit, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, type EnvOf, type FailureOf, type IO, succeed } from "../mod.ts";
import { BATCH, open, openSink, runEach } from "./_plan/mod.ts";
import type { Sink, Stream } from "./stream.ts";

/**
 * Gathers all elements into an array, which must fit in memory.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Stream.collect(Stream.fromIterable("ab")), Either.right(["a", "b"]));
 * ```
 */
export function collect<E, A, R>(self: Stream<E, A, R>): IO<E, A[], R> {
  return withFiber(() => {
    const elements: A[] = [];
    return chain(forEach((element: A) => void elements.push(element))(self), () => succeed(elements));
  });
}

/**
 * Folds the elements into one value. Every run starts from the same `initial`, so `fn` should not change it.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(Stream.fromIterable([1, 2, 3]), Stream.reduce(0, (sum, n) => sum + n)), Either.right(6));
 * ```
 */
export function reduce<A, B>(
  initial: B,
  fn: (result: B, element: A) => B,
): <E, R>(self: Stream<E, A, R>) => IO<E, B, R> {
  return (self) =>
    withFiber(() => {
      let result = initial;
      const fold = (batch: A[]) => {
        for (const element of batch) result = fn(result, element);
        return unit;
      };
      return chain(eachBatch(self, fold), () => succeed(result));
    });
}

/**
 * Calls `fn` with each element. An IO or a promise that it returns is waited for before the next.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * await pipe(Stream.fromIterable([1, 2]), Stream.forEach((n) => seen.push(n)));
 * assertEquals(seen, [1, 2]);
 * ```
 */
export function forEach<A, T>(
  fn: (element: A) => T,
): <E, R>(self: Stream<E, A, R>) => IO<E | FailureOf<T>, void, R & EnvOf<T>> {
  const each = (element: A) => effectOf(fn(element));
  return (self) => eachBatch(self, (batch) => runEach(batch, each));
}

/**
 * Writes every element to a sink, and reads no faster than the sink takes them. The sink is completed only after the
 * stream has ended well and been released. It is closed in any case.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * await pipe(Stream.fromIterable([1, 2]), Stream.into(Stream.sink((n: number) => seen.push(n))));
 * assertEquals(seen, [1, 2]);
 * ```
 */
export function into<F, A, S>(sink: Sink<F, A, S>): <E, R>(self: Stream<E, A, R>) => IO<E | F, void, R & S> {
  return (self) =>
    withFiber((fiber) => {
      const drain = openSink(sink);
      defer(fiber, drain.close);
      const write = (batch: A[]) => chain(runEach(batch, drain.write), drain.flush);
      const work = chain(chain(withFiber(drain.start), () => eachBatch(self, write)), drain.finish);
      return chain(work, () => unit);
    });
}

function eachBatch<A>(self: Stream<unknown, A, never>, fn: (batch: A[]) => AnyIO): Step {
  return withFiber((fiber) => {
    const source = open(self);
    defer(fiber, () => source.close());
    const loop: Step = withFiber(() =>
      chain(source.pull(BATCH), (batch) => batch ? chain(fn(batch), () => loop) : unit)
    );
    return loop;
  });
}
