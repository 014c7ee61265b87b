// What a query is at run time, and what all drivers do with it alike. For `io/sql` and its drivers.

export { excerpt } from "./excerpt.ts";
export { checkQuery, Fragment } from "./fragment.ts";
