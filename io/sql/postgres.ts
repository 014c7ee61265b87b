import * as IO from "../mod.ts";
import { connectionTo } from "./_postgres/mod.ts";
import type { Driver, PostgresPool } from "./driver.ts";

/**
 * The driver for PostgreSQL, on a `Pool` of npm's `pg`. Statements run side by side, and a transaction keeps one
 * connection. Cancelling a statement stops it on the server. Nothing connects before the first statement, and closing
 * leaves the pool open.
 *
 * @example
 * ```ts
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 * import pg from "pg";
 *
 * const pool = new pg.Pool({ connectionString: "postgres://app@127.0.0.1/shop" });
 * const time = Sql.withConnection(Sql.postgres(pool), () => Sql.query(Sql.sql`SELECT now()`));
 * assertEquals([typeof time.then, pool.totalCount], ["function", 0]); // `await time` would connect.
 * await pool.end();
 * ```
 */
export function postgres(pool: PostgresPool): Driver {
  // A Client of pg has a `connect` too.
  if (typeof pool?.connect !== "function" || typeof pool.on !== "function" || "connectionParameters" in pool) {
    throw new TypeError("Sql.postgres takes a Pool of pg, such as new pg.Pool({ connectionString })");
  }
  return { open: () => IO.sync(() => connectionTo(pool)) };
}
