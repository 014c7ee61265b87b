/**
 * Arithmetic on any iterable. Where there may be no answer, it is an Option.
 *
 * @module
 */

export { avg, div, mul, sub, sum } from "./arithmetic.ts";
export { max, min } from "./extremes.ts";
