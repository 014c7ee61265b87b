import type { Ordered } from "../../predicate/mod.ts";
import { range } from "./make.ts";

/** In which direction to sort. */
export interface SortOptions {
  /** Whether the greatest comes first. The default is `false`. */
  readonly descending?: boolean | undefined;
}

/** Anything that has elements by index, such as columns that must stay in step. */
export interface Sortable {
  /** How many elements there are. */
  readonly length: number;
  /** Whether the element at `i` belongs before that at `j`. */
  less(i: number, j: number): boolean;
  /** Exchanges two elements. */
  swap(i: number, j: number): void;
}

/**
 * Gives a copy that is sorted by a key. Equal elements keep their order, and those whose key is missing, `NaN` or an
 * invalid Date come last. `key` is called once for each.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(["ccc", "a", "bb"], Arr.sortBy((text) => text.length)), ["a", "bb", "ccc"]);
 * ```
 */
export function sortBy<A>(
  key: (element: A) => Ordered | null | undefined,
  options: SortOptions = {},
): <B extends A>(self: readonly B[] & readonly A[]) => B[] {
  const sign = options.descending ? -1 : 1;
  return (self) => {
    const keys = Array.from(self, (element) => key(element)?.valueOf() ?? NaN);
    const order = range(0, self.length - 1).sort((i, j) => {
      const a = keys[i]!;
      const b = keys[j]!;
      return a < b ? -sign : a > b ? sign : Number(a !== a) - Number(b !== b);
    });
    return order.map((index) => self[index]!);
  };
}

/**
 * Sorts through `less` and `swap`. It is stable, and asks all its questions before the first swap.
 *
 * @example
 * ```ts
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * const ages = [40, 20, 30];
 * Arr.sortWith({ length: 3, less: (i, j) => ages[i]! < ages[j]!, swap: (i, j) => [ages[i], ages[j]] = [ages[j]!, ages[i]!] });
 * assertEquals(ages, [20, 30, 40]);
 * ```
 */
export function sortWith(data: Sortable): void {
  const order = range(0, data.length - 1).sort((i, j) => data.less(i, j) ? -1 : data.less(j, i) ? 1 : 0);
  // Each cycle of the permutation is walked once, with one swap for each element that it puts in its place.
  for (let start = 0; start < order.length; start++) {
    let at = start;
    for (let from = order[at]!; from !== start; at = from, from = order[at]!) {
      data.swap(at, from);
      order[at] = at;
    }
    order[at] = at;
  }
}
