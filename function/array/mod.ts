/**
 * Functions on arrays, for `pipe`. None changes its input, and where there may be no answer, it is an Option.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Arr.range(1, 5), Arr.chunk(2), Arr.last), Option.some([5]));
 * ```
 */

export { cartesian, range } from "./make.ts";
export { every, findIndex, includes, last, some } from "./search.ts";
export { type Sortable, sortBy, type SortOptions, sortWith } from "./sort.ts";
export { chunk, filter, insert, map, pop, take, uniqueBy } from "./transform.ts";
