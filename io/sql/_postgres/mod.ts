// The driver for PostgreSQL, on the user's own pool of `pg`. For `io/sql`.

export { connectionTo } from "./connection.ts";
