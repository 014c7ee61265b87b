import { type Caught, type KnownTag, tagOf } from "../../option/_shape/mod.ts";
import { CATCH, finallyDo, inheritTrace, MAP, Step, unit, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, type EnvOf, fail, type FailureOf, succeed } from "../mod.ts";
import { open, Plan } from "./_plan/mod.ts";
import { concat } from "./concat.ts";
import { empty, suspend } from "./sources.ts";
import type { AnyStream, ElementIn, EnvIn, FailureIn, Stream } from "./stream.ts";

/**
 * Replaces a failure with another, which takes over its trace.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const failing = pipe(Stream.fromIterable([1]), Stream.mapIO(() => IO.fail(404)));
 * assertEquals(await pipe(failing, Stream.mapError((code) => `HTTP ${code}`), Stream.collect), Either.left("HTTP 404"));
 * ```
 */
export function mapError<E, F>(fn: (error: E) => F): <A, R>(self: Stream<E, A, R>) => Stream<F, A, R> {
  const replace = (error: E) => fail(inheritTrace(fn(error), error));
  return (self) =>
    new Plan(() => {
      const source = open(self);
      return {
        pull: (most) => new Step(CATCH, source.pull(most), replace),
        close: () => new Step(CATCH, source.close(), replace),
      };
    });
}

/**
 * After a failure, releases the stream and goes on with the one that `fn` makes. It sees no defect and no cancellation.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const cut = pipe(Stream.fromIterable([1, 2]), Stream.mapIO((n) => n < 2 ? IO.succeed(n) : IO.fail("cut")));
 * const mended = pipe(cut, Stream.catchAll((why) => Stream.fromIterable([why])), Stream.collect);
 * assertEquals(await mended, Either.right([1, "cut"]));
 * ```
 */
export function catchAll<E, S extends AnyStream>(
  fn: (error: E) => S,
): <A, R>(self: Stream<E, A, R>) => Stream<FailureIn<S>, A | ElementIn<S>, R & EnvIn<S>> {
  return (self) => catching(self, () => true, fn);
}

/**
 * Works as {@link catchAll} for the failures that have this `_tag`, and removes them from the type. Others pass.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const silent = pipe(Stream.fromIO(IO.never), Stream.timeout(1));
 * const answers = pipe(silent, Stream.catchTag("TimeoutError", () => Stream.fromIterable(["no answer"])));
 * assertEquals(await Stream.collect(answers), Either.right(["no answer"]));
 * ```
 */
export function catchTag<E, const Tag extends KnownTag<E>, S extends AnyStream>(
  tag: Tag,
  fn: (error: Caught<E, Tag>) => S,
): <F extends E, A, R>(
  self: Stream<F, A, R> & Stream<E, unknown, never>,
) => Stream<Exclude<F, { readonly _tag: Tag }> | FailureIn<S>, A | ElementIn<S>, R & EnvIn<S>> {
  return (self) => catching(self, (error) => tagOf(error) === tag, fn);
}

function catching<E>(
  self: AnyStream,
  isCaught: (error: unknown) => boolean,
  fn: (error: E) => AnyStream,
): Stream<never, never> {
  return suspend(() => {
    let failed: { readonly error: E } | undefined;
    const untilFailure = new Plan(() => {
      const source = open(self);
      let hasEnded = false;
      function note(error: E): AnyIO {
        if (!isCaught(error)) return fail(error);
        failed = { error };
        return unit;
      }
      function noteEnd(batch: unknown[] | undefined): unknown[] | undefined {
        hasEnded = !batch;
        return batch;
      }
      // Its failure to close is not in the type either, so that goes to `fn` too, or else is reported.
      const noteOrReport = (error: E) =>
        (hasEnded && !failed) || !isCaught(error) ? note(error) : withFiber((fiber) => succeed(fiber.suppress(error)));
      return {
        pull: (most) => new Step(MAP, new Step(CATCH, source.pull(most), note), noteEnd),
        close: () => new Step(CATCH, source.close(), noteOrReport),
      };
    });
    return concat(untilFailure, suspend(() => failed ? fn(failed.error) : empty));
  }) as Stream<never, never>;
}

/**
 * Runs `cleanup` once the stream has been released, however its consumer stops, and does not let it be cancelled.
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const log: unknown[] = [];
 * const numbers = pipe(Stream.fromIterable([1, 2]), Stream.ensuring(IO.sync(() => log.push("over"))));
 * await pipe(numbers, Stream.take(1), Stream.forEach((n) => log.push(n)));
 * assertEquals(log, [1, "over"]);
 * ```
 */
export function ensuring<T extends AnyIO>(
  cleanup: T,
): <E, A, R>(self: Stream<E, A, R>) => Stream<E | FailureOf<T>, A, R & EnvOf<T>> {
  return (self) =>
    new Plan(() => {
      const source = open(self);
      return {
        pull: (most) => source.pull(most),
        close: () => finallyDo(withFiber(() => source.close()), () => cleanup),
      };
    });
}
