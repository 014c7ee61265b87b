import type { Predicate } from "./predicate.ts";

/**
 * Is true for everything.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 2].filter(Predicate.always), [1, 2]);
 * ```
 */
export function always(_value?: unknown): boolean {
  return true;
}

/**
 * Is false for everything.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 2].filter(Predicate.never), []);
 * ```
 */
export function never(_value?: unknown): boolean {
  return false;
}

/**
 * Is true if all of the tests are. Unlike `every`, it is false for an empty list, so that no rules let nothing in.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Predicate.allOf([Predicate.always])(1), Predicate.allOf([])(1)], [true, false]);
 * ```
 */
export function allOf<A>(predicates: Iterable<Predicate<A>>): Predicate<A> {
  const list = [...predicates];
  return (value) => list.length > 0 && list.every((predicate) => predicate(value));
}

/**
 * Is true if one of the tests is, at least.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 5, 9].filter(Predicate.anyOf([Predicate.lessThan(2), Predicate.greaterThan(8)])), [1, 9]);
 * ```
 */
export function anyOf<A>(predicates: Iterable<Predicate<A>>): Predicate<A> {
  const list = [...predicates];
  return (value) => list.some((predicate) => predicate(value));
}

/**
 * Is true if none of the tests is, and so for an empty list.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 5, 9].filter(Predicate.noneOf([Predicate.lessThan(2), Predicate.greaterThan(8)])), [5]);
 * ```
 */
export function noneOf<A>(predicates: Iterable<Predicate<A>>): Predicate<A> {
  const any = anyOf(predicates);
  return (value) => !any(value);
}

/**
 * Is true if exactly one of the tests is.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 5, 9].filter(Predicate.oneOf([Predicate.greaterThan(2), Predicate.greaterThan(8)])), [5]);
 * ```
 */
export function oneOf<A>(predicates: Iterable<Predicate<A>>): Predicate<A> {
  const list = [...predicates];
  return (value) => {
    let count = 0;
    return !list.some((predicate) => predicate(value) && ++count > 1) && count === 1;
  };
}
