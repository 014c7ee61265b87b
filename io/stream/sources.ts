import type { PlainError } from "../../either/mod.ts";
import { freshEachRun, type Given } from "../../option/_shape/mod.ts";
import type { Option, ValueOf } from "../../option/mod.ts";
import { PendingRead } from "../_kit/mod.ts";
import { MAP, Step, unit } from "../_runtime/mod.ts";
import { type AnyIO, type EnvOf, type FailureOf, type IO, type SuccessOf, sync, tryPromise } from "../mod.ts";
import { BATCH, open, Plan, produce } from "./_plan/mod.ts";
import type { AnyStream, ElementIn, EnvIn, FailureIn, Stream } from "./stream.ts";
import { type ErrorOptions, fromReadable } from "./web.ts";

/** The stream with no elements. */
export const empty: Stream<never, never> = /* @__PURE__ */ new Plan(() => ({ pull: () => unit, close: () => unit }));

/**
 * Streams the items of an iterable or an async iterable, which may be endless. Stopping early closes its iterator. Each
 * run iterates afresh, so a generator object serves only one: see {@link suspend}.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Stream.collect(Stream.fromIterable(new Set([1, 2]))), Either.right([1, 2]));
 * ```
 */
export function fromIterable<A>(items: Iterable<A>): Stream<never, A>;
/** Streams the items of an async iterable. What it throws is a failure. */
export function fromIterable<A, E = PlainError>(
  items: AsyncIterable<A>,
  options?: ErrorOptions<E>,
): Stream<Given<E>, A>;
export function fromIterable(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  options: ErrorOptions<unknown> = {},
): AnyStream {
  // A ReadableStream's iterator cannot be closed while it waits. Its reader can.
  if (items instanceof ReadableStream) return fromReadable(() => items, options);
  if (Symbol.iterator in Object(items)) return fromSync(items as Iterable<unknown>);
  if (Symbol.asyncIterator in Object(items)) return fromAsync(items as AsyncIterable<unknown>, options);
  throw new TypeError("Cannot make a stream: the value is not iterable. For a generator function, call it first");
}

function fromSync(items: Iterable<unknown>): Plan {
  const fresh = freshEachRun(items);
  return produce((outlet) => {
    let iterator: Iterator<unknown> | undefined;
    return {
      fill(most) {
        iterator ??= fresh(items[Symbol.iterator]());
        for (let count = Math.min(most, BATCH); count > 0; count--) {
          const { done, value } = iterator.next();
          if (done) {
            iterator = undefined;
            outlet.end();
            break;
          }
          outlet.push(value);
          // A chunk of bytes is a batch already. It may be large, or in a buffer that the iterator fills again.
          if (ArrayBuffer.isView(value)) break;
        }
        return unit;
      },
      close: () => sync(() => iterator?.return?.()),
    };
  });
}

function fromAsync(items: AsyncIterable<unknown>, { onError }: ErrorOptions<unknown>): Plan {
  const fresh = freshEachRun(items);
  return produce((outlet) => {
    let iterator: AsyncIterator<unknown> | undefined;
    const read = new PendingRead(() => iterator!.next(), onError);
    return {
      fill() {
        iterator ??= fresh(items[Symbol.asyncIterator]());
        return read.next(({ done, value }) => {
          if (!done) return outlet.push(value);
          iterator = undefined;
          outlet.end();
        });
      },
      close: () =>
        tryPromise(async () => {
          const { busy } = read;
          const closed = Promise.resolve(iterator?.return?.());
          // An async generator closes only after its current step, which may never end.
          if (busy) closed.catch(() => {});
          else await closed;
        }, onError),
    };
  });
}

/**
 * Streams what `read` gives, until it gives None. It is called once for each element, when that is asked for.
 *
 * @example
 * ```ts
 * import { Either, IO, Option } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const queue = ["a", "b"];
 * const stream = Stream.fromReader(() => IO.sync(() => Option.fromNullable(queue.shift())));
 * assertEquals(await Stream.collect(stream), Either.right(["a", "b"]));
 * ```
 */
export function fromReader<T extends IO<unknown, Option<unknown>, never>>(
  read: () => T,
): Stream<FailureOf<T>, ValueOf<SuccessOf<T>>, EnvOf<T>> {
  return produce((outlet) => ({
    fill: () =>
      new Step(MAP, read(), (next: Option<unknown>) => {
        if (next?._tag === "Some") outlet.push(next.value);
        else if (next?._tag === "None") outlet.end();
        else throw new TypeError("Cannot read the stream: its reader must give an Option");
      }),
  }));
}

/**
 * Builds a stream at each run. Use it for state that each run needs afresh, such as a cursor or a generator.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const pair = Stream.suspend(() => Stream.fromIterable([1, 2].values()));
 * assertEquals(await Stream.collect(Stream.concat(pair, pair)), Either.right([1, 2, 1, 2]));
 * ```
 */
export function suspend<S extends AnyStream>(fn: () => S): Stream<FailureIn<S>, ElementIn<S>, EnvIn<S>> {
  return new Plan(() => open(fn()), () => [fn()]);
}

/**
 * Streams the one value of an IO, or its failure.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Stream.collect(Stream.fromIO(IO.succeed(1))), Either.right([1]));
 * ```
 */
export function fromIO<T extends AnyIO>(io: T): Stream<FailureOf<T>, SuccessOf<T>, EnvOf<T>> {
  return produce((outlet) => ({
    fill: () =>
      new Step(MAP, io, (value: unknown) => {
        outlet.push(value);
        outlet.end();
      }),
  }));
}
