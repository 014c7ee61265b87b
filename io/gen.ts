import type { Left } from "../either/mod.ts";
import { GENERATE, Step } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO } from "./io.ts";

/**
 * Describes work as a generator, in which `yield*` runs an IO or unwraps an Either. When a step fails, throws or is
 * cancelled, the generator is closed: `finally` blocks and `using` declarations run, and `catch` blocks do not.
 *
 * In code that runs often, {@link fn} is faster.
 *
 * These limits come from JavaScript itself:
 *
 * - A `finally` block that was entered normally looks like any other code, so a cancellation can interrupt it. Where
 *   that matters, use `bracket` or `ensuring`.
 * - Nothing that a `finally` block does after a failure can change the outcome. But if the generator's own code throws,
 *   and a step in that block then fails, the language drops what was thrown.
 * - `await using` cannot appear in a generator: use `IO.using`.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const sum = IO.gen(function* () {
 *   const a = yield* IO.promise(() => Promise.resolve(1));
 *   const b = yield* Either.right(2);
 *   return a + b;
 * });
 * assertEquals(await sum, Either.right(3));
 * ```
 */
export function gen<Y extends AnyIO | Left<unknown>, A>(
  body: () => Generator<Y, A, unknown>,
): IO<FailureOf<Y>, A, EnvOf<Y>> {
  return fn(body)();
}

/**
 * Makes a function that returns an IO from a generator with parameters. The body works as in {@link gen}.
 *
 * Wrap every helper generator in it. If a bare one is closed and then yields in a `finally` block, JavaScript goes on
 * to resume its caller as if nothing had gone wrong.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const divide = IO.fn(function* (a: number, b: number) {
 *   if (b === 0) return yield* IO.fail("division by zero");
 *   return a / b;
 * });
 * assertEquals(await divide(6, 3), Either.right(2));
 * ```
 */
export function fn<Args extends unknown[], Y extends AnyIO | Left<unknown>, A>(
  body: (...args: Args) => Generator<Y, A, unknown>,
): (...args: Args) => IO<FailureOf<Y>, A, EnvOf<Y>> {
  if (body.constructor.name.startsWith("Async")) {
    throw new TypeError("Cannot make an IO from an async function: use function*, and yield* in place of await");
  }
  return (...args) => new Step(GENERATE, args, body);
}
