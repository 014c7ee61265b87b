/**
 * SQL with typed failures, bound values and transactions that are safe under concurrency. The driver is SQLite.
 *
 * @module
 */

export { withConnection } from "./connection.ts";
export type { Changes, Connection, Driver, Env, Query, Row, Statement, Transaction, Value } from "./driver.ts";
export { SqlError, type SqlErrorReason } from "./error.ts";
export { execute, prepare, type Prepared, query, queryFirst, type QueryOptions } from "./query.ts";
export { identifier, raw, sql } from "./sql.ts";
export { sqlite, type SqliteOptions } from "./sqlite.ts";
export { transaction } from "./transaction.ts";
