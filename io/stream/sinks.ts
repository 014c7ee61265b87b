import { effectOf, finallyDo, unit } from "../_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf } from "../mod.ts";
import { openSink, runEach, SinkPlan } from "./_plan/mod.ts";
import type { EnvIn, FailureIn, Sink } from "./stream.ts";

/**
 * The elements that all of the sinks accept.
 *
 * @internal
 */
export type AcceptedBy<S> = (S extends Sink<unknown, infer A, never> ? (element: A) => void : never) extends
  (element: infer All) => void ? All
  : never;

/** The sink that takes anything, and keeps nothing. */
export const discard: Sink<never, unknown> = /* @__PURE__ */ new SinkPlan(() => ({}));

/**
 * Makes a sink from a function. `close` runs once after each run, however that ends. Both may return an IO or a promise.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const log: string[] = [];
 * const sink = Stream.sink((line: string) => log.push(line), () => log.push("closed"));
 * await pipe(Stream.fromIterable(["a"]), Stream.into(sink));
 * assertEquals(log, ["a", "closed"]);
 * ```
 */
export function sink<A, T, U = void>(
  write: (element: A) => T,
  close?: () => U,
): Sink<FailureOf<T | U>, A, EnvOf<T | U>> {
  return new SinkPlan<A>(() => ({ write: (element) => effectOf(write(element)), close: () => effectOf(close?.()) }));
}

/**
 * Makes a sink that gives each element to all of the sinks, in order. The first failure stops them all. They are
 * completed one after the other, so if a later one fails at that, an earlier one stays completed.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const [a, b]: [number[], number[]] = [[], []];
 * await pipe(Stream.fromIterable([1, 2]), Stream.into(Stream.tee(Stream.sink((n: number) => a.push(n)), Stream.sink((n: number) => b.push(n)))));
 * assertEquals([a, b], [[1, 2], [1, 2]]);
 * ```
 */
export function tee<S extends Sink<unknown, never, never>[]>(
  ...sinks: S
): Sink<FailureIn<S[number]>, AcceptedBy<S[number]>, EnvIn<S[number]>> {
  return new SinkPlan<never>(() => {
    const drains = sinks.map(openSink);
    return {
      start: () => runEach(drains, (drain) => drain.start()),
      write: (element) => runEach(drains, (drain) => drain.write(element)),
      flush: () => runEach(drains, (drain) => drain.flush()),
      finish: () => runEach(drains, (drain) => drain.finish()),
      close: () => drains.reduceRight<AnyIO>((later, drain) => finallyDo(later, drain.close), unit),
    };
  });
}

/**
 * Transforms each element on its way into a sink.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const lines: string[] = [];
 * const sink = pipe(Stream.sink((line: string) => lines.push(line)), Stream.mapSink((n: number) => `#${n}`));
 * await pipe(Stream.fromIterable([1]), Stream.into(sink));
 * assertEquals(lines, ["#1"]);
 * ```
 */
export function mapSink<A, B>(fn: (element: A) => B): <E, R>(self: Sink<E, NoInfer<B>, R>) => Sink<E, A, R> {
  return (self) =>
    new SinkPlan<A>(() => {
      const drain = openSink(self);
      return { ...drain, write: (element) => drain.write(fn(element)) };
    });
}

/**
 * Lets only the elements that pass the test into a sink.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const big: number[] = [];
 * const sink = pipe(Stream.sink((n: number) => big.push(n)), Stream.filterSink((n) => n > 1));
 * await pipe(Stream.fromIterable([1, 2]), Stream.into(sink));
 * assertEquals(big, [2]);
 * ```
 */
export function filterSink<A>(
  predicate: (element: A) => boolean,
): <E, B extends A, R>(self: Sink<E, B, R> | Sink<E, A, R>) => Sink<E, B, R> {
  return (self) =>
    new SinkPlan<A>(() => {
      const drain = openSink(self as Sink<unknown, A, never>);
      return { ...drain, write: (element) => predicate(element) ? drain.write(element) : unit };
    });
}
