import { runToFirstYield } from "../option/_shape/mod.ts";
import { type Either, type Left, type LeftOf, right } from "./either.ts";

/**
 * Runs a generator in which `yield*` gives an Either's value. The first failure ends it, and its `finally` blocks and
 * `using` declarations run. In code that runs often, {@link fn} is much faster.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const sum = Either.gen(function* () {
 *   return (yield* Either.right(1)) + (yield* Either.right(2));
 * });
 * assertEquals(sum, Either.right(3));
 * ```
 */
export function gen<Y extends Left<unknown>, A>(body: () => Generator<Y, A, unknown>): Either<LeftOf<Y>, A> {
  return runToFirstYield(body(), "Left", right) as Either<LeftOf<Y>, A>;
}

/**
 * Makes a function from a generator with parameters. The body works as in {@link gen}.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const divide = Either.fn(function* (a: number, b: number) {
 *   if (b === 0) return yield* Either.left("division by zero");
 *   return a / b;
 * });
 * assertEquals(divide(6, 3), Either.right(2));
 * assertEquals(divide(6, 0), Either.left("division by zero"));
 * ```
 */
export function fn<Args extends unknown[], Y extends Left<unknown>, A>(
  body: (...args: Args) => Generator<Y, A, unknown>,
): (...args: Args) => Either<LeftOf<Y>, A> {
  return (...args) => runToFirstYield(body(...args), "Left", right) as Either<LeftOf<Y>, A>;
}
