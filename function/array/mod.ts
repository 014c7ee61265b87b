/**
 * Functions on arrays, for `pipe`. None changes its input, and where there may be no answer, it is an Option.
 *
 * @module
 */

export { cartesian, range } from "./make.ts";
export { every, findIndex, includes, last, some } from "./search.ts";
export { type Sortable, sortBy, type SortOptions, sortWith } from "./sort.ts";
export { chunk, filter, insert, map, pop, take, uniqueBy } from "./transform.ts";
