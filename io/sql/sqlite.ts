import { checkDuration, quote } from "../../either/_message/mod.ts";
import * as IO from "../mod.ts";
import { connectionTo, Database, failureOf } from "./_sqlite/mod.ts";
import type { Connection, Driver } from "./driver.ts";

/** How to open a SQLite database. */
export interface SqliteOptions {
  /** Whether it is only read. Then a missing file is a failure, and is not made. The default is `false`. */
  readonly readOnly?: boolean | undefined;
  /** The milliseconds to wait for a lock that another connection holds. The default is 5,000. */
  readonly busyTimeout?: number | undefined;
}

/**
 * The driver for a SQLite file, or for `":memory:"`. Foreign keys are enforced. A statement runs on the calling thread,
 * so a slow one holds everything up, but waiting for a lock does not.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const one = Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT 1 AS one`));
 * assertEquals(await one, Either.right([{ one: 1 }]));
 * ```
 */
export function sqlite(path: string | URL, options: SqliteOptions = {}): Driver {
  const { readOnly = false, busyTimeout = 5_000 } = options;
  checkDuration("busyTimeout", busyTimeout);

  function connect(): Connection {
    // SQLite would take an empty path for a temporary database, and delete it at the end.
    if (!path) throw new Error('the path is empty. For a database that is not kept, pass ":memory:"');
    return connectionTo(new Database(path, readOnly), busyTimeout);
  }
  return { open: () => IO.tryCatch(connect, (thrown) => failureOf(`Cannot open ${quote(String(path))}`, thrown)) };
}
