import { none, type Option, some } from "../../option/mod.ts";

/**
 * Adds the numbers up, and carries the rounding errors along, so that they do not pile up. No numbers give 0.
 *
 * @example
 * ```ts
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Num.sum(Array(10).fill(0.1)), 1);
 * ```
 */
export function sum(numbers: Iterable<number>): number {
  let total = 0;
  let lost = 0;
  for (const number of numbers) {
    const next = total + checked(number);
    lost += Math.abs(total) >= Math.abs(number) ? total - next + number : number - next + total;
    total = next;
  }
  return Number.isFinite(total) ? total + lost : total;
}

/**
 * Multiplies the numbers. No numbers give 1.
 *
 * @example
 * ```ts
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Num.mul([1, 2, 3]), 6);
 * ```
 */
export function mul(numbers: Iterable<number>): number {
  let product = 1;
  for (const number of numbers) product *= checked(number);
  return product;
}

/**
 * Gives the mean, or None if there are no numbers, or it is `NaN`.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Num.avg([1, 2]), Num.avg([])], [Option.some(1.5), Option.none]);
 * ```
 */
export function avg(numbers: Iterable<number>): Option<number> {
  const list = [...numbers];
  const total = sum(list);
  // The mean of large numbers fits even where their sum does not.
  return answer(Number.isFinite(total) ? total / list.length : sum(list.map((number) => number / list.length)));
}

/**
 * Takes the other numbers from the first. It is None if there is no first, or the result is `NaN`.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Num.sub([3, 2, 1]), Option.some(0));
 * ```
 */
export function sub(numbers: Iterable<number>): Option<number> {
  const list = Array.from(numbers, (number, index) => index === 0 ? number : -checked(number));
  return list.length === 0 ? none : answer(sum(list));
}

/**
 * Divides the first number by each of the others. It is None if there is no first, a divisor is 0, or the result is `NaN`.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Num from "@penstock/fp/function/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Num.div([3, 2, 1]), Num.div([3, 0])], [Option.some(1.5), Option.none]);
 * ```
 */
export function div(numbers: Iterable<number>): Option<number> {
  const list = Array.from(numbers, checked);
  return list.length === 0 || list.includes(0, 1) ? none : answer(list.reduce((a, b) => a / b));
}

function answer(number: number): Option<number> {
  return Number.isNaN(number) ? none : some(number);
}

/** Text would be joined on, or silently taken as a number. */
function checked(number: number): number {
  if (typeof number !== "number") throw new TypeError(`Cannot calculate with ${typeof number}. See Convert.toFloat`);
  return number;
}
