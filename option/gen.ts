import { runToFirstYield } from "./_shape/mod.ts";
import { type None, type Option, some } from "./option.ts";

/**
 * Runs a generator in which `yield*` gives an Option's value. The first None ends it, and its `finally` blocks and
 * `using` declarations run. In code that runs often, {@link fn} is much faster.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const sum = Option.gen(function* () {
 *   return (yield* Option.some(1)) + (yield* Option.some(2));
 * });
 * assertEquals(sum, Option.some(3));
 * ```
 */
export function gen<A>(body: () => Generator<None, A, unknown>): Option<A> {
  return runToFirstYield(body(), "None", some);
}

/**
 * Makes a function from a generator with parameters. The body works as in {@link gen}.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const initials = Option.fn(function* (first: string, last: string) {
 *   return (yield* Option.fromNullable(first.at(0))) + (yield* Option.fromNullable(last.at(0)));
 * });
 * assertEquals(initials("Ada", "Lovelace"), Option.some("AL"));
 * assertEquals(initials("Ada", ""), Option.none);
 * ```
 */
export function fn<Args extends unknown[], A>(
  body: (...args: Args) => Generator<None, A, unknown>,
): (...args: Args) => Option<A> {
  return (...args) => runToFirstYield(body(...args), "None", some);
}
