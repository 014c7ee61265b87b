import { none, type Option, some } from "./option.ts";

/**
 * Turns `null` and `undefined` into None, and anything else, `0` and `""` included, into a Some.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.fromNullable(0), Option.some(0));
 * assertEquals(Option.fromNullable(undefined), Option.none);
 * ```
 */
export function fromNullable<A>(value: A): Option<NonNullable<A>> {
  return value === null || value === undefined ? none : some(value);
}

/**
 * Makes a function that gives a Some for the values that pass the test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const positive = Option.fromPredicate((n: number) => n > 0);
 * assertEquals(positive(1), Option.some(1));
 * assertEquals(positive(-1), Option.none);
 * ```
 */
export function fromPredicate<A, B extends A>(guard: (value: A) => value is B): (value: A) => Option<B>;
/** Makes a function that gives a Some for the values that pass the test. */
export function fromPredicate<A>(predicate: (value: A) => boolean): (value: A) => Option<A>;
export function fromPredicate<A>(predicate: (value: A) => boolean): (value: A) => Option<A> {
  return (value) => predicate(value) ? some(value) : none;
}

/**
 * Makes a function that applies `apply` to the values that pass the test, and gives None for the rest.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const half = Option.acceptIf((n: number) => n % 2 === 0, (n) => n / 2);
 * assertEquals(half(8), Option.some(4));
 * assertEquals(half(7), Option.none);
 * ```
 */
export function acceptIf<A, B extends A, C>(
  guard: (value: A) => value is B,
  apply: (value: B) => C,
): (value: A) => Option<C>;
/** Makes a function that applies `apply` to the values that pass the test. */
export function acceptIf<A, C>(predicate: (value: A) => boolean, apply: (value: A) => C): (value: A) => Option<C>;
export function acceptIf<A, C>(predicate: (value: A) => boolean, apply: (value: A) => C): (value: A) => Option<C> {
  return (value) => predicate(value) ? some(apply(value)) : none;
}
