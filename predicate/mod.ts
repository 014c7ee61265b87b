/**
 * Tests on values, and their logic. Each looks at its first argument alone, so it is safe to hand to `filter`.
 *
 * @module
 */

export { equal, greaterThan, greaterThanOrEqual, isIn, lessThan, lessThanOrEqual, roughlyEqual } from "./compare.ts";
export { deepEqual } from "./deep_equal.ts";
export { isBoolean, isNil, isNumber, isString, isZero, notNil } from "./guards.ts";
export { allOf, always, anyOf, never, noneOf, oneOf } from "./lists.ts";
export { and, nand, nor, not, or, xnor } from "./logic.ts";
export type { Comparator, Guard, Ordered, Predicate } from "./predicate.ts";
export { contains, containsAny, containsWhere, endsWith, equalFold, startsWith } from "./text.ts";
