/**
 * Tells whether a value is `null` or `undefined`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([null, undefined, 0].map(Predicate.isNil), [true, true, false]);
 * ```
 */
export function isNil(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/**
 * Tells whether a value is neither `null` nor `undefined`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, null, 0].filter(Predicate.notNil), [1, 0]);
 * ```
 */
export function notNil<A>(value: A): value is NonNullable<A> {
  return !isNil(value);
}

/**
 * Tells whether a value is the zero of its type: `0`, `0n`, `""`, `false`, `null` or `undefined`. `NaN` is not.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0, "", 1, NaN, []].map(Predicate.isZero), [true, true, false, false, false]);
 * ```
 */
export function isZero(value: unknown): boolean {
  return !value && !Number.isNaN(value);
}

/**
 * Tells whether a value is a string.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", 1].filter(Predicate.isString), ["a"]);
 * ```
 */
export function isString(value: unknown): value is string {
  return typeof value === "string";
}

/**
 * Tells whether a value is a number, which `NaN` is too.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", 1].filter(Predicate.isNumber), [1]);
 * ```
 */
export function isNumber(value: unknown): value is number {
  return typeof value === "number";
}

/**
 * Tells whether a value is `true` or `false`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0, false].filter(Predicate.isBoolean), [false]);
 * ```
 */
export function isBoolean(value: unknown): value is boolean {
  return typeof value === "boolean";
}
