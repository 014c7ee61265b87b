/**
 * SQL on SQLite and PostgreSQL, with typed failures, bound values, migrations, and transactions that are safe under
 * concurrency.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT ${"it's bound"} AS text`));
 * assertEquals(await rows, Either.right([{ text: "it's bound" }]));
 * ```
 */

export { withConnection } from "./connection.ts";
export type { Changes, Connection, Cursor, Driver, Env, PostgresPool, Query, ReadHints, Row } from "./driver.ts";
export type { Statement, Transaction, TransactionOptions, Value } from "./driver.ts";
export { SqlError, type SqlErrorReason } from "./error.ts";
export { migrate, type Migration } from "./migrate.ts";
export { postgres } from "./postgres.ts";
export { execute, prepare, type Prepared, query, queryFirst, type QueryOptions } from "./query.ts";
export { identifier, join, json, raw, sql } from "./sql.ts";
export { sqlite, type SqliteOptions } from "./sqlite.ts";
export { stream } from "./stream.ts";
export { transaction } from "./transaction.ts";
