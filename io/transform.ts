import { type Either, left, right } from "../either/mod.ts";
import { now } from "../function/_time/mod.ts";
import { CATCH, chain, effectOf, FLAT_MAP, MAP, Step, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { succeed } from "./make.ts";

/**
 * Transforms the value. If `fn` returns an IO, that IO is the value and is not run: use {@link flatMap} to run it.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(IO.succeed(2), IO.map((n) => n * 2)), Either.right(4));
 * ```
 */
export function map<A, B>(fn: (value: A) => B): <E, R>(self: IO<E, A, R>) => IO<E, B, R> {
  return (self) => new Step(MAP, self, fn);
}

/**
 * Continues with an IO or an Either that depends on the value.
 * The failure types add up, and so do the environments.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const checked = pipe(IO.succeed(-1), IO.flatMap((n) => n < 0 ? IO.fail("negative") : IO.succeed(n)));
 * assertEquals(await checked, Either.left("negative"));
 * ```
 */
export function flatMap<A, T extends AnyIO | Either<unknown, unknown>>(
  fn: (value: A) => T,
): <E, R>(self: IO<E, A, R>) => IO<E | FailureOf<T>, SuccessOf<T>, R & EnvOf<T>> {
  return (self) => new Step(FLAT_MAP, self, fn);
}

/**
 * Calls `fn` with the value, and passes the value on. An IO or a promise that `fn` returns is waited for first, and a
 * failure of that IO is the result.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * assertEquals(await pipe(IO.succeed(1), IO.tap((n) => seen.push(n))), Either.right(1));
 * assertEquals(seen, [1]);
 * ```
 */
export function tap<A, T>(
  fn: (value: A) => T,
): <E, B extends A, R>(self: IO<E, B, R> & IO<unknown, A, never>) => IO<E | FailureOf<T>, B, R & EnvOf<T>> {
  return (self) => chain<A>(self, (value) => new Step(MAP, effectOf(fn(value)), () => value));
}

/**
 * Moves the failure into the value, as an Either, so that the work after it goes on in both cases.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const results = await IO.forEach([IO.fail("down"), IO.succeed(1)], IO.either);
 * assertEquals(results, Either.right([Either.left("down"), Either.right(1)]));
 * ```
 */
export function either<T extends AnyIO>(self: T): IO<never, Either<FailureOf<T>, SuccessOf<T>>, EnvOf<T>> {
  return new Step(CATCH, new Step(MAP, self, right), (error: unknown) => succeed(left(error)));
}

/**
 * Gives the value with the milliseconds that the work took, on a monotonic clock.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const { value, ms } = Either.getOrThrow(await IO.timed(IO.succeed("fast")));
 * assertEquals(value, "fast");
 * assert(ms >= 0);
 * ```
 */
export function timed<T extends AnyIO>(self: T): IO<FailureOf<T>, { value: SuccessOf<T>; ms: number }, EnvOf<T>> {
  return withFiber(() => {
    const start = now();
    return new Step(MAP, self, (value: unknown) => ({ value, ms: now() - start }));
  });
}
