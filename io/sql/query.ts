import type { DecodeError, Schema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { fromNullable, none, type Option, some } from "../../option/mod.ts";
import { done, handOver } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { checkQuery } from "./_query/mod.ts";
import { checkRow, closeStatement, run } from "./_run.ts";
import { connectionOf, withScopeLock } from "./_scope.ts";
import type { Changes, Connection, Env, Query, Row, Statement, Value } from "./driver.ts";
import type { SqlError } from "./error.ts";

/** How to read rows. */
export interface QueryOptions<A> {
  /** Checks each row and gives it its type. */
  readonly schema: Schema<A>;
}

/** A statement that was compiled once, to be run many times. It waits for a transaction as any other does. */
export interface Prepared {
  /** Runs it, and gives its rows. */
  query(values?: readonly Value[]): IO.IO<SqlError, Row[]>;
  /** Runs it, and checks each row. */
  query<A>(values: readonly Value[], options: QueryOptions<A>): IO.IO<SqlError | DecodeError, Given<A>[]>;
  /** Runs it for its effect. */
  execute(values?: readonly Value[]): IO.IO<SqlError, Changes>;
  /** Frees it. `IO.using` calls this. */
  close(): IO.IO<SqlError, void>;
}

/**
 * Runs one statement, and gives all of its rows.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const users = Sql.query(Sql.sql`SELECT ${"Ada"} AS name`, { schema: z.object({ name: z.string() }) });
 * assertEquals(await Sql.withConnection(Sql.sqlite(":memory:"), () => users), Either.right([{ name: "Ada" }]));
 * ```
 */
export function query(statement: Query): IO.IO<SqlError, Row[], Env>;
/** Runs one statement, and checks each of its rows. */
export function query<A>(statement: Query, options: QueryOptions<A>): IO.IO<SqlError | DecodeError, Given<A>[], Env>;
export function query(statement: Query, options?: QueryOptions<unknown>): IO.AnyIO {
  checkQuery(statement);
  return checkRows(run(statement, "all", options), statement.text, options);
}

/**
 * Runs one statement, and gives its first row, or None. SQLite stops at that row. PostgreSQL sends them all, so give a
 * large result a `LIMIT`.
 *
 * @example
 * ```ts
 * import { Either, Option } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const nobody = Sql.queryFirst(Sql.sql`SELECT 1 WHERE ${false}`);
 * assertEquals(await Sql.withConnection(Sql.sqlite(":memory:"), () => nobody), Either.right(Option.none));
 * ```
 */
export function queryFirst(statement: Query): IO.IO<SqlError, Option<Row>, Env>;
/** Runs one statement, and checks its first row. */
export function queryFirst<A>(
  statement: Query,
  options: QueryOptions<A>,
): IO.IO<SqlError | DecodeError, Option<Given<A>>, Env>;
export function queryFirst(statement: Query, options?: QueryOptions<unknown>): IO.AnyIO {
  checkQuery(statement);
  const rows = run(statement, "first", options);
  if (!options) return IO.map(([row]: Row[]) => fromNullable(row))(rows);
  return IO.flatMap(([row]: Row[]): IO.AnyIO =>
    row ? IO.map(some)(checkRow(row, 0, statement.text, options.schema)) : IO.succeed(none)
  )(rows);
}

/**
 * Runs a statement for its effect. With no values, the text may hold several, which run in turn.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const script = Sql.execute(Sql.sql`CREATE TABLE t (n); INSERT INTO t VALUES (1), (2)`);
 * const done = await Sql.withConnection(Sql.sqlite(":memory:"), () => script);
 * assertEquals(done, Either.right({ changes: 2, lastInsertRowid: 2 }));
 * ```
 */
export function execute(statement: Query): IO.IO<SqlError, Changes, Env> {
  checkQuery(statement);
  return run(statement, "changes");
}

/**
 * Compiles a statement with a `?` for each value. The SQLite driver keeps recent statements compiled by itself, so there
 * this serves to find a mistake early. PostgreSQL sees it only when it runs, and also takes `$1`, `$2` and so on.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const doubled = IO.using(Sql.prepare("SELECT ? * 2 AS n"), (double) => IO.forEach([1, 2], (n) => double.query([n])));
 * assertEquals(await Sql.withConnection(Sql.sqlite(":memory:"), () => doubled), Either.right([[{ n: 2 }], [{ n: 4 }]]));
 * ```
 */
export function prepare(text: string): IO.IO<SqlError, Prepared, Env> {
  return IO.gen(function* () {
    const db = connectionOf(yield* IO.ask<Env>());
    // Which connection will run it is not known yet.
    if (db.reserve) return preparedOn(db, text);
    const statement = yield* withScopeLock(({ own }) => handOver(own.prepare(text), closeStatement));
    return preparedOn(db, text, statement);
  });
}

function preparedOn(db: Connection, text: string, statement?: Statement): Prepared {
  return {
    query: (values: readonly Value[] = [], options?: QueryOptions<unknown>) =>
      checkRows(run({ text, values }, "all", options, db, statement), text, options),
    execute: (values: readonly Value[] = []) => run({ text, values }, "changes", undefined, db, statement),
    close: () => IO.suspend(() => statement ? closeStatement(statement) : done),
  } as Prepared;
}

function checkRows(rows: IO.IO<SqlError, Row[], Env>, text: string, options?: QueryOptions<unknown>): IO.AnyIO {
  if (!options) return rows;
  return pipe(rows, IO.flatMap((all) => IO.forEach(all, (row, index) => checkRow(row, index, text, options.schema))));
}
