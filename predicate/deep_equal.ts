import { Comparison } from "./_comparison.ts";
import type { Predicate } from "./predicate.ts";

/**
 * Is true for a value of the same class with the same content, at any depth, and also with cycles.
 *
 * Maps and Sets are compared without their order, arrays by their elements, and other objects by their own enumerable
 * fields. `NaN` is itself. What hides its content, such as a function, a promise or a Blob, equals only itself, but
 * `#private` fields are not seen.
 *
 * Nor are an array's named fields.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * const isSame = Predicate.deepEqual({ at: new Date(0), tags: new Set(["a", "b"]) });
 * assert(isSame({ at: new Date(0), tags: new Set(["b", "a"]) }));
 * ```
 */
export function deepEqual(want: unknown): Predicate<unknown> {
  return (value) => new Comparison().run(value, want);
}
