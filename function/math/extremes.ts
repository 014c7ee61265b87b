import { none, type Option, some } from "../../option/mod.ts";
import type { Ordered } from "../../predicate/mod.ts";

/**
 * Gives the least value, or None if there are none, or if one is `NaN` or an invalid Date.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Num.min([3, 1, 2]), Num.min([])], [Option.some(1), Option.none]);
 * ```
 */
export function min<A extends Ordered>(values: Iterable<A>): Option<A> {
  return best(values, (a, b) => a < b);
}

/**
 * Gives the greatest value, or None as {@link min} does.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Num.max(new Set(["a", "c", "b"])), Option.some("c"));
 * ```
 */
export function max<A extends Ordered>(values: Iterable<A>): Option<A> {
  return best(values, (a, b) => a > b);
}

function best<A extends Ordered>(values: Iterable<A>, beats: (a: A, b: A) => boolean): Option<A> {
  let found: A | undefined;
  for (const value of values) {
    if (Number.isNaN(value.valueOf())) return none;
    if (found === undefined || beats(value, found)) found = value;
  }
  return found === undefined ? none : some(found);
}
