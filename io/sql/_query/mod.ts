// What a query is at run time, and what all drivers do with it alike. For `io/sql` and its drivers.

export { exactTimes, FROM_ROW } from "./conversion.ts";
export { type DirectConnection, directOf, type Wanted } from "./direct.ts";
export { excerpt } from "./excerpt.ts";
export { checkQuery, Fragment } from "./fragment.ts";
export { replaceLiterals } from "./literals.ts";
export { checkPlacement, misplacedIn, type MisplacedValue } from "./placement.ts";
export { checkNames, checkScript, checkValue, checkValueCount, refuseValue, Unbindable } from "./refusals.ts";
export { BATCH_SIZE, narrowed, rowOf, sizeOf } from "./row.ts";
