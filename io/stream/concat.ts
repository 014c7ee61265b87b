import { chain, finallyDo, MAP, Step, unit, withFiber } from "../_runtime/mod.ts";
import { uncancellable } from "../mod.ts";
import { open, Plan, produce, type Source } from "./_plan/mod.ts";
import type { AnyStream, ElementIn, EnvIn, FailureIn, Stream } from "./stream.ts";

/**
 * Streams each of the streams in turn. One is released before the next is opened.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const both = Stream.concat(Stream.fromIterable([1]), Stream.empty, Stream.fromIterable([2, 3]));
 * assertEquals(await Stream.collect(both), Either.right([1, 2, 3]));
 * ```
 */
export function concat<S extends AnyStream[]>(
  ...streams: S
): Stream<FailureIn<S[number]>, ElementIn<S[number]>, EnvIn<S[number]>> {
  // With no buffer in between, a stream that `suspend` has built is opened before any cancellation can come.
  const leaves = new Plan(() => {
    const rest = leavesOf(streams);
    const next = new Step(MAP, unit, () => {
      const { done, value } = rest.next();
      return done ? undefined : [value];
    });
    return { pull: () => next, close: () => unit };
  });
  const joined = flatMap((stream: AnyStream) => stream)(leaves);
  return new Plan(() => open(joined), () => streams);
}

/** Sees through nested concatenations, so that an element does not pass through each of them. */
function* leavesOf(streams: readonly AnyStream[]): Generator<AnyStream> {
  for (const rest = streams.toReversed(); rest.length > 0;) {
    const stream = rest.pop()!;
    const parts = (stream as Plan)?.parts?.();
    if (!parts) yield stream;
    else for (const part of parts.toReversed()) rest.push(part);
  }
}

/**
 * Replaces each element with the stream that `fn` makes of it, one at a time.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const letters = pipe(Stream.fromIterable(["ab", "c"]), Stream.flatMap((word) => Stream.fromIterable(word)));
 * assertEquals(await Stream.collect(letters), Either.right(["a", "b", "c"]));
 * ```
 */
export function flatMap<A, S extends AnyStream>(
  fn: (element: A) => S,
): <E, R>(self: Stream<E, A, R>) => Stream<E | FailureIn<S>, ElementIn<S>, R & EnvIn<S>> {
  return (self) =>
    produce((outlet) => {
      const outer = open(self);
      let inner: Source<unknown> | undefined;
      const closeInner = withFiber(() => {
        const finished = inner;
        inner = undefined;
        return finished?.close() ?? unit;
      });
      return {
        fill: (most) =>
          inner
            ? chain(inner.pull(most), (batch) => {
              if (!batch) return uncancellable(closeInner);
              outlet.pushAll(batch);
              return unit;
            })
            : new Step(MAP, outer.pull(1), (batch?: A[]) => batch ? inner = open(fn(batch[0]!)) : outlet.end()),
        close: () => finallyDo(closeInner, () => outer.close()),
      };
    });
}
