// The driver for `node:sqlite`. For `io/sql`. The other driver uses its spool too.

export { connectionTo } from "./connection.ts";
export { Database } from "./database.ts";
export { failureOf } from "./failure.ts";
export { Spool } from "./spool.ts";
export { KEYS_OFF_TO_MIGRATE } from "./pragmas.ts";
export { replaceQuoted } from "./text.ts";
