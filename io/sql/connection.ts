import type { Without } from "../_kit/mod.ts";
import { bracketExit } from "../_runtime/mod.ts";
import { type AnyIO, type EnvOf, type FailureOf, type IO, provide, type SuccessOf, suspend } from "../mod.ts";
import type { Connection, Driver, Env } from "./driver.ts";
import type { SqlError } from "./error.ts";

/**
 * Opens a connection, provides it to the work as `db`, and closes it however the work ends. `use` is given it too, for
 * the `env` of work that runs on its own, such as a server's handlers.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = await Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT 1 + ${1} AS sum`));
 * assertEquals(rows, Either.right([{ sum: 2 }]));
 * ```
 */
export function withConnection<T extends AnyIO>(
  driver: Driver,
  use: (db: Connection) => T,
): IO<SqlError | FailureOf<T>, SuccessOf<T>, Without<EnvOf<T>, Env>> {
  return bracketExit(
    suspend(() => driver.open()),
    (db) => provide({ db })(use(db) as never),
    (db) => db.close(),
  );
}
