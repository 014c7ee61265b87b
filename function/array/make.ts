/** The most elements that are built. The engine ends the whole process when its memory runs out. */
const MOST_ELEMENTS = 2 ** 25;

/**
 * Gives the integers from `from` to `to`, with **both** ends, as zen does. It is empty if `to` is the smaller.
 *
 * @throws {RangeError} If an end is not a safe integer, or there would be more than 2^25 of them.
 *
 * @example
 * ```ts
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Arr.range(1, 5), [1, 2, 3, 4, 5]);
 * ```
 */
export function range(from: number, to: number): number[] {
  if (!Number.isSafeInteger(from) || !Number.isSafeInteger(to)) {
    throw new RangeError(`The ends of a range must be safe integers, but are ${from} and ${to}`);
  }
  const numbers = new Array<number>(checkSize("range", Math.max(0, to - from + 1)));
  for (let index = 0; index < numbers.length; index++) numbers[index] = from + index;
  return numbers;
}

/**
 * Gives every way to take one element of each array. The last array changes fastest.
 *
 * @throws {RangeError} If the rows would hold more than 2^25 elements in all.
 *
 * @example
 * ```ts
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Arr.cartesian([1, 2], ["a", "b"]), [[1, "a"], [1, "b"], [2, "a"], [2, "b"]]);
 * ```
 */
export function cartesian<Lists extends (readonly unknown[])[]>(
  ...lists: Lists
): { [K in keyof Lists]: Lists[K][number] }[] {
  if (lists.some((list) => list.length === 0)) return [];
  const count = lists.reduce((product, list) => product * list.length, 1);
  checkSize("product", count * lists.length);
  return Array.from({ length: count }, (_, row) => {
    let stride = count;
    return lists.map((list) => list[Math.floor(row / (stride /= list.length)) % list.length]) as never;
  });
}

function checkSize(what: string, size: number): number {
  if (size <= MOST_ELEMENTS) return size;
  throw new RangeError(
    `Cannot build the ${what}: it has ${size} elements, and the limit is ${MOST_ELEMENTS}. Use a generator`,
  );
}
