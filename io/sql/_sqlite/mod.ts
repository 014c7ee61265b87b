// The driver for `node:sqlite`. For `io/sql`.

export { connectionTo } from "./connection.ts";
export { Database } from "./database.ts";
export { failureOf } from "./failure.ts";
