// The driver for `node:sqlite`. For `io/sql`.

export { connectionTo } from "./connection.ts";
export { Database } from "./database.ts";
export { failureOf } from "./failure.ts";
export { KEYS_OFF_TO_MIGRATE } from "./pragmas.ts";
