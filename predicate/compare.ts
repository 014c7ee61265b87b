import { isSame } from "./_same.ts";
import type { Comparator, Ordered, Predicate, Widened } from "./predicate.ts";

/**
 * Is true for the same value as `===` sees it, except that `NaN` is itself. With a comparator, for what that calls equal.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0, 1].map(Predicate.equal(0)), [true, false]);
 * ```
 */
export function equal<A>(want: A, compare?: Comparator<A>): Predicate<A> {
  return (value) => compare ? compare(value, want) === 0 : isSame(value, want);
}

/**
 * Is true for a number that differs from `want` by at most `epsilon` times the larger of the two. It is symmetric. Being
 * relative, it finds only 0 roughly equal to 0.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assert(Predicate.roughlyEqual(0.3)(0.1 + 0.2));
 * assertEquals([1_009, 1_011].map(Predicate.roughlyEqual(1_000, 0.01)), [true, false]);
 * ```
 */
export function roughlyEqual(want: number, epsilon: number = 1e-9): Predicate<number> {
  if (!(epsilon >= 0)) throw new RangeError(`epsilon must be 0 or more, but is ${epsilon}`);
  return (value) => {
    const larger = Math.max(Math.abs(value), Math.abs(want));
    return value === want || Math.abs(value / larger - want / larger) <= epsilon;
  };
}

/**
 * Is true for what is greater than `bound`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-1, 0, 1].filter(Predicate.greaterThan(0)), [1]);
 * ```
 */
export function greaterThan<A extends Ordered>(bound: A): Predicate<Widened<A>>;
/** Is true for what the comparator puts after `bound`. */
export function greaterThan<A>(bound: A, compare: Comparator<A>): Predicate<A>;
export function greaterThan<A>(bound: A, compare?: Comparator<A>): Predicate<A> {
  return (value) => compare ? compare(value, bound) > 0 : value > bound;
}

/**
 * Is true for what is `bound` or greater.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-1, 0, 1].filter(Predicate.greaterThanOrEqual(0)), [0, 1]);
 * ```
 */
export function greaterThanOrEqual<A extends Ordered>(bound: A): Predicate<Widened<A>>;
/** Is true for what the comparator does not put before `bound`. */
export function greaterThanOrEqual<A>(bound: A, compare: Comparator<A>): Predicate<A>;
export function greaterThanOrEqual<A>(bound: A, compare?: Comparator<A>): Predicate<A> {
  return (value) => compare ? compare(value, bound) >= 0 : value >= bound;
}

/**
 * Is true for what is less than `bound`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-1, 0, 1].filter(Predicate.lessThan(0)), [-1]);
 * ```
 */
export function lessThan<A extends Ordered>(bound: A): Predicate<Widened<A>>;
/** Is true for what the comparator puts before `bound`. */
export function lessThan<A>(bound: A, compare: Comparator<A>): Predicate<A>;
export function lessThan<A>(bound: A, compare?: Comparator<A>): Predicate<A> {
  return (value) => compare ? compare(value, bound) < 0 : value < bound;
}

/**
 * Is true for what is `bound` or less.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-1, 0, 1].filter(Predicate.lessThanOrEqual(0)), [-1, 0]);
 * ```
 */
export function lessThanOrEqual<A extends Ordered>(bound: A): Predicate<Widened<A>>;
/** Is true for what the comparator does not put after `bound`. */
export function lessThanOrEqual<A>(bound: A, compare: Comparator<A>): Predicate<A>;
export function lessThanOrEqual<A>(bound: A, compare?: Comparator<A>): Predicate<A> {
  return (value) => compare ? compare(value, bound) <= 0 : value <= bound;
}

/**
 * Is true for a key of a Map, as it was when this was called.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals([1, 3].filter(Predicate.isIn([0, 1, 2])), [1]);
 * assert(Predicate.isIn(new Map([["a", 1]]))("a"));
 * ```
 */
export function isIn<A>(collection: ReadonlyMap<A, unknown>, compare?: Comparator<Widened<A>>): Predicate<Widened<A>>;
/** Is true for a member of a collection, in a Set's time. With a comparator, the members are asked in turn. */
export function isIn<A>(collection: Iterable<A>, compare?: Comparator<Widened<A>>): Predicate<Widened<A>>;
export function isIn(collection: Iterable<unknown>, compare?: Comparator<unknown>): Predicate<unknown> {
  const members = new Set(collection instanceof Map ? collection.keys() : collection);
  if (!compare) return (value) => members.has(value);
  const list = [...members];
  return (value) => list.some((member) => compare(value, member) === 0);
}
