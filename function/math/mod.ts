/**
 * Arithmetic on any iterable. Where there may be no answer, it is an Option.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Num.avg([1, 2, 6]), Option.some(3));
 * assertEquals(Num.avg([]), Option.none);
 * ```
 */

export { avg, div, mul, sub, sum } from "./arithmetic.ts";
export { max, min } from "./extremes.ts";
