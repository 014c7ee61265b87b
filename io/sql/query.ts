import type { DecodeError, Schema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { none, type Option, some } from "../../option/mod.ts";
import { done, handOver, validate } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { checkQuery, excerpt } from "./_query/mod.ts";
import { connectionOf, inTurn } from "./_turns.ts";
import type { Changes, Env, Query, Row, Statement, Value } from "./driver.ts";
import type { SqlError } from "./error.ts";

/** How to read rows. */
export interface QueryOptions<A> {
  /** Checks each row and gives it its type. */
  readonly schema: Schema<A>;
}

/** A statement that was compiled once, to be run many times. It takes its turn as any other does. */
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
  return checkRows(once(statement, (compiled) => compiled.query(statement.values)), statement.text, options);
}

/**
 * Runs one statement, and gives its first row, or None. SQLite stops at that row.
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
  const first = IO.map((rows: Row[]) => rows.slice(0, 1))(
    once(statement, (compiled) => compiled.query(statement.values, { first: true })),
  );
  return IO.map((rows: unknown[]) => rows.length > 0 ? some(rows[0]) : none)(checkRows(first, statement.text, options));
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
  return once(statement, (compiled) => compiled.execute(statement.values));
}

/**
 * Compiles a statement with a `?` for each value. The SQLite driver keeps recent statements compiled by itself, so there
 * this serves to find a mistake early.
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
  return pipe(
    IO.ask<Env>(),
    IO.flatMap((env) => {
      const db = connectionOf(env);
      const compiled = inTurn(() => handOver(db.prepare(text), close));
      return pipe(
        compiled,
        IO.flatMap((statement: Statement) =>
          IO.succeed({
            query: (values: readonly Value[] = [], options?: QueryOptions<unknown>) =>
              checkRows(inTurn(() => statement.query(values), db), text, options),
            execute: (values: readonly Value[] = []) => inTurn(() => statement.execute(values), db),
            close: () => IO.suspend(() => close(statement)),
          } as Prepared)
        ),
      );
    }),
  );
}

function once<A>(query: Query, run: (statement: Statement) => IO.IO<SqlError, A>): IO.IO<SqlError, A, Env> {
  checkQuery(query);
  return inTurn((db) => IO.bracket(db.prepare(query.text), run, close));
}

function close(statement: Statement): IO.IO<SqlError, void> {
  return statement.close?.() ?? done;
}

function checkRows<E, R>(
  rows: IO.IO<E, Row[], R>,
  text: string,
  options?: QueryOptions<unknown>,
): IO.IO<unknown, unknown[], R> {
  if (!options) return rows;
  const check = (row: Row, index: number) =>
    validate(row, options.schema, () => ({ own: `Cannot query ${excerpt(text)}, row ${index + 1}` }));
  return pipe(rows, IO.flatMap((all) => IO.forEach(all, check)));
}
