import type { Either } from "../either/mod.ts";
import { type Caught, type KnownTag, tagOf } from "../option/_shape/mod.ts";
import { CATCH, chain, DEFECT, effectOf, inheritTrace, Step, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { fail, succeed, suspend } from "./make.ts";

/**
 * Recovers from any failure. Like every handler of failures, it sees no defect and no cancellation.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(IO.fail("unset"), IO.catchAll(() => IO.succeed(80))), Either.right(80));
 * ```
 */
export function catchAll<E, T extends AnyIO | Either<unknown, unknown>>(
  fn: (error: E) => T,
): <A, R>(self: IO<E, A, R>) => IO<FailureOf<T>, A | SuccessOf<T>, R & EnvOf<T>> {
  return (self) => new Step(CATCH, self, fn);
}

/**
 * Recovers from the failures that have this `_tag`, and removes them from the type. Others pass.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const answer = pipe(IO.never, IO.timeout(1), IO.catchTag("TimeoutError", ({ ms }) => IO.succeed(`none in ${ms} ms`)));
 * assertEquals(await answer, Either.right("none in 1 ms"));
 * ```
 */
export function catchTag<E, const Tag extends KnownTag<E>, T extends AnyIO | Either<unknown, unknown>>(
  tag: Tag,
  fn: (error: Caught<E, Tag>) => T,
): <F extends E, A, R>(
  self: IO<F, A, R> & IO<E, unknown, never>,
) => IO<Exclude<F, { readonly _tag: Tag }> | FailureOf<T>, A | SuccessOf<T>, R & EnvOf<T>> {
  return (self) => new Step(CATCH, self, (error: never) => tagOf(error) === tag ? fn(error) : fail(error));
}

/**
 * Recovers from the failures that pass the test. A type guard removes them from the type.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const page = pipe(IO.fail({ status: 404 }), IO.catchIf((error) => error.status === 404, () => IO.succeed("empty")));
 * assertEquals(await page, Either.right("empty"));
 * ```
 */
export function catchIf<E, C extends E, T extends AnyIO | Either<unknown, unknown>>(
  guard: (error: E) => error is C,
  fn: (error: C) => T,
): <F extends E, A, R>(
  self: IO<F, A, R> & IO<E, unknown, never>,
) => IO<Exclude<F, C> | FailureOf<T>, A | SuccessOf<T>, R & EnvOf<T>>;
/** Recovers from the failures that pass the test. */
export function catchIf<E, T extends AnyIO | Either<unknown, unknown>>(
  predicate: (error: E) => boolean,
  fn: (error: E) => T,
): <F extends E, A, R>(
  self: IO<F, A, R> & IO<E, unknown, never>,
) => IO<F | FailureOf<T>, A | SuccessOf<T>, R & EnvOf<T>>;
export function catchIf(
  predicate: (error: unknown) => boolean,
  fn: (error: unknown) => unknown,
): (self: AnyIO) => Step {
  return (self) => new Step(CATCH, self, (error: unknown) => predicate(error) ? fn(error) : fail(error));
}

/**
 * Recovers from a defect, which is whatever was thrown in the work. Use it at the edge of a job or a plugin, so that one
 * bug does not end the rest. It sees no failure and no cancellation, and what was thrown keeps its trace.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const job = pipe(IO.sync(() => JSON.parse("{")), IO.catchDefect(() => IO.fail("the job crashed")));
 * assertEquals(await job, Either.left("the job crashed"));
 * ```
 */
export function catchDefect<T extends AnyIO | Either<unknown, unknown>>(
  fn: (thrown: unknown) => T,
): <E, A, R>(self: IO<E, A, R>) => IO<E | FailureOf<T>, A | SuccessOf<T>, R & EnvOf<T>> {
  return (self) =>
    withFiber((fiber) => {
      fiber.defectCatches++;
      fiber.guard((exit) => {
        fiber.defectCatches--;
        return exit.op === DEFECT && !fiber.stopping ? suspend(() => fn(exit.data) as AnyIO) : exit;
      });
      return self;
    });
}

/**
 * Replaces a failure with another, which takes over its trace.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(IO.fail(404), IO.mapError((code) => `HTTP ${code}`)), Either.left("HTTP 404"));
 * ```
 */
export function mapError<E, F>(fn: (error: E) => F): <A, R>(self: IO<E, A, R>) => IO<F, A, R> {
  return (self) => new Step(CATCH, self, (error: E) => fail(inheritTrace(fn(error), error)));
}

/**
 * Calls `fn` with a failure, and passes the failure on. An IO or a promise that `fn` returns is waited for first. If
 * that IO fails too, the first failure stands and the second goes to the run's `onSuppressed`.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const log: string[] = [];
 * assertEquals(await pipe(IO.fail("down"), IO.tapError((error) => log.push(error))), Either.left("down"));
 * assertEquals(log, ["down"]);
 * ```
 */
export function tapError<E, T>(
  fn: (error: E) => T,
): <F extends E, A, R>(self: IO<F, A, R> & IO<E, unknown, never>) => IO<F, A, R & EnvOf<T>> {
  const suppress = (error: unknown) => withFiber((fiber) => succeed(fiber.suppress(error)));
  return (self) =>
    new Step(CATCH, self, (error: E) => chain(new Step(CATCH, effectOf(fn(error)), suppress), () => fail(error)));
}
