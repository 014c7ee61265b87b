/**
 * Tests on values, and their logic. Each looks at its first argument alone, so it is safe to hand to `filter`.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const isTeen = Predicate.and(Predicate.greaterThan(12), Predicate.lessThan(20));
 * assertEquals([7, 15, 40].filter(isTeen), [15]);
 * ```
 */

export { equal, greaterThan, greaterThanOrEqual, isIn, lessThan, lessThanOrEqual, roughlyEqual } from "./compare.ts";
export { deepEqual } from "./deep_equal.ts";
export { isBoolean, isNil, isNumber, isString, isZero, notNil } from "./guards.ts";
export { allOf, always, anyOf, never, noneOf, oneOf } from "./lists.ts";
export { and, nand, nor, not, or, xnor } from "./logic.ts";
export type { Comparator, Guard, Ordered, Predicate } from "./predicate.ts";
export { contains, containsAny, containsWhere, endsWith, equalFold, startsWith } from "./text.ts";
