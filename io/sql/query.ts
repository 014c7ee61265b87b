import type { DecodeError, Schema } from "../../either/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { none, type Option, some } from "../../option/mod.ts";
import { validate } from "../_kit/mod.ts";
import { bracketExit, chain, handOver, type Step, unit, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, forEach, type IO, map, succeed } from "../mod.ts";
import { checkQuery, type Query } from "./_fragment.ts";
import { excerpt } from "./_text.ts";
import { connectionOf, inTurn } from "./_turns.ts";
import type { Changes, Env, Row, Statement, Value } from "./driver.ts";
import type { SqlError } from "./error.ts";

/** How to read rows. */
export interface QueryOptions<A> {
  /** Checks each row and gives it its type. */
  readonly schema: Schema<A>;
}

/** A statement that was compiled once, to be run many times. It takes its turn as any other does. */
export interface Prepared {
  /** Runs it, and gives its rows. */
  query(values?: readonly Value[]): IO<SqlError, Row[]>;
  /** Runs it, and checks each row. */
  query<A>(values: readonly Value[], options: QueryOptions<A>): IO<SqlError | DecodeError, Given<A>[]>;
  /** Runs it for its effect. */
  execute(values?: readonly Value[]): IO<SqlError, Changes>;
  /** Frees it. `IO.using` calls this. */
  close(): IO<SqlError, void>;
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
export function query(statement: Query): IO<SqlError, Row[], Env>;
/** Runs one statement, and checks each of its rows. */
export function query<A>(statement: Query, options: QueryOptions<A>): IO<SqlError | DecodeError, Given<A>[], Env>;
export function query(statement: Query, options?: QueryOptions<unknown>): AnyIO {
  return checkRows(once(statement, "query"), statement.text, options);
}

/**
 * Runs one statement, and gives its first row, or None. It reads them all, so give a large result a `LIMIT`.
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
export function queryFirst(statement: Query): IO<SqlError, Option<Row>, Env>;
/** Runs one statement, and checks its first row. */
export function queryFirst<A>(
  statement: Query,
  options: QueryOptions<A>,
): IO<SqlError | DecodeError, Option<Given<A>>, Env>;
export function queryFirst(statement: Query, options?: QueryOptions<unknown>): AnyIO {
  const first = map((rows: Row[]) => rows.slice(0, 1))(once(statement, "query"));
  return map((rows: unknown[]) => rows.length > 0 ? some(rows[0]) : none)(checkRows(first, statement.text, options));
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
export function execute(statement: Query): IO<SqlError, Changes, Env> {
  return once(statement, "execute");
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
export function prepare(text: string): IO<SqlError, Prepared, Env> {
  return withFiber((fiber) => {
    const db = connectionOf(fiber);
    const compiled = inTurn(() => handOver(db.prepare(text), close));
    return chain(compiled, (statement: Statement) =>
      succeed({
        query: (values: readonly Value[] = [], options?: QueryOptions<unknown>) =>
          checkRows(inTurn(() => statement.query(values), db), text, options),
        execute: (values: readonly Value[] = []) => inTurn(() => statement.execute(values), db),
        close: () => withFiber(() => close(statement)),
      }));
  });
}

function once(query: Query, method: "query" | "execute"): Step {
  checkQuery(query);
  return inTurn((db) => bracketExit(db.prepare(query.text), (statement) => statement[method](query.values), close));
}

function close(statement: Statement): AnyIO {
  return statement.close?.() ?? unit;
}

function checkRows<E, R>(
  rows: IO<E, Row[], R>,
  text: string,
  options?: QueryOptions<unknown>,
): IO<unknown, unknown[], R> {
  if (!options) return rows;
  const check = (row: Row, index: number) =>
    validate(row, options.schema, () => `Cannot query ${excerpt(text)}, row ${index + 1}`);
  return chain(rows, (all) => forEach(all, check));
}
