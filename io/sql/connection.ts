import type { Without } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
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
export function withConnection<T extends IO.AnyIO>(
  driver: Driver,
  use: (db: Connection) => T,
): IO.IO<SqlError | IO.FailureOf<T>, IO.SuccessOf<T>, Without<IO.EnvOf<T>, Env>> {
  if (typeof use !== "function") throw new TypeError("Cannot use the connection: pass a function, as in () => work");
  return IO.bracket(
    IO.suspend(() => driver.open()),
    (db) => IO.provide({ db })(use(db) as never),
    (db) => db.close(),
  ) as IO.IO<never, never>;
}
