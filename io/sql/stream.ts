import type { DecodeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { done, tracing } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { produce, runEach } from "../stream/_plan/mod.ts";
import type { Stream } from "../stream/mod.ts";
import { checkQuery, excerpt } from "./_query/mod.ts";
import { checkRow, closeStatement } from "./_run.ts";
import { connectionOf, scopedEnv, scopeOf, type TransactionScope, withScopeLock } from "./_scope.ts";
import { inSpan } from "./_span.ts";
import type { Cursor, Env, Query, ReadHints, Row, Statement } from "./driver.ts";
import { SqlError, type SqlErrorReason } from "./error.ts";
import type { QueryOptions } from "./query.ts";

/**
 * Runs one statement, and gives its rows as they are needed, in flat memory. They are those of the moment at which it
 * started, and its consumer may run statements of its own.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const endless = Sql.stream(Sql.sql`WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up) SELECT n FROM up`);
 * const two = Sql.withConnection(Sql.sqlite(":memory:"), () => pipe(endless, Stream.take(2), Stream.collect));
 * assertEquals(await two, Either.right([{ n: 1 }, { n: 2 }]));
 * ```
 */
export function stream(statement: Query): Stream<SqlError, Row, Env>;
/** Runs one statement, and checks each row as it is needed. */
export function stream<A>(statement: Query, options: QueryOptions<A>): Stream<SqlError | DecodeError, Given<A>, Env>;
export function stream(statement: Query, options?: QueryOptions<unknown>): Stream<unknown, unknown, Env> {
  checkQuery(statement);
  const schema = options?.schema;
  return produce((outlet) => {
    let unchecked: Row[] = [];
    let checked = 0;
    let before = 0;
    const reader = new StatementReader(statement, { natural: schema !== undefined }, (rows) => {
      if (rows.length === 0) return outlet.end();
      if (!schema) return outlet.pushAll(rows);
      [unchecked, before] = [rows, checked];
    });
    const pass = IO.map((value: unknown) => {
      outlet.push(value);
      checked++;
    });
    return {
      fill: (most) =>
        checked - before === unchecked.length ? reader.next(most) : runEach(
          unchecked.slice(checked - before, checked - before + most),
          (row) => pass(checkRow(row, checked, statement.text, schema)),
        ),
      close: () => reader.close,
    };
  });
}

/** One run of a statement. It belongs to the transaction in which it was first read, if any, and ends with that. */
class StatementReader {
  #scope: TransactionScope | undefined;
  #statement: Statement | undefined;
  #cursor: Cursor | undefined;
  #hasRead = false;
  #mayHaveRun = false;

  constructor(
    private readonly source: Query,
    private readonly hints: ReadHints,
    private readonly store: (rows: Row[]) => void,
  ) {}

  readonly close: IO.IO<SqlError, void> = IO.suspend(() => {
    const [statement, cursor] = [this.#statement, this.#cursor];
    this.#statement = this.#cursor = undefined;
    this.#scope?.streams.delete(this.close);
    return pipe(cursor?.close() ?? done, IO.onExit(() => statement && closeStatement(statement)));
  });

  /** Reads some rows into `store`, and none at the end. */
  next(most: number): IO.IO<SqlError, void> {
    const own = this.#scope;
    if (!own) {
      const first = withScopeLock((scope) => pipe(this.#open(scope), IO.flatMap(() => this.#read(most))));
      return tracing() ? pipe(scopedEnv, IO.flatMap((env) => inSpan(connectionOf(env), this.source, first))) : first;
    }
    if (own.isOutermost && this.#hasRead) return this.#read(most);
    return pipe(
      scopedEnv,
      IO.flatMap((env) => {
        // A transaction inside its own holds the lock, and may be the one that asks.
        const asking = scopeOf(env, own.db);
        let found: TransactionScope | undefined = asking;
        while (found && found !== own) found = found.outer;
        return (found ? asking : own).withLock(() => this.#read(most));
      }),
    );
  }

  #open(scope: TransactionScope): IO.IO<SqlError, void> {
    const { source, hints } = this;
    return IO.uncancellable(pipe(
      scope.own.prepare(source.text, source),
      IO.map((statement) => {
        this.#scope = scope;
        this.#statement = statement;
        scope.streams.add(this.close);
        this.#cursor = statement.cursor?.(source.values, hints);
      }),
    ));
  }

  #read(most: number): IO.IO<SqlError, void> {
    if (!this.#statement) {
      return this.#refuse("the transaction in which it started has ended. Read it to its end inside that", "Closed");
    }
    const rows = this.#cursor?.read(most) ?? this.#readAll(this.#statement);
    return pipe(
      rows,
      IO.map((rows) => {
        this.#hasRead = true;
        this.store(rows);
      }),
    );
  }

  /** A statement with no cursor may be a write, which must not happen twice. */
  #readAll(statement: Statement): IO.IO<SqlError, Row[]> {
    if (this.#hasRead) return IO.succeed([]);
    if (this.#mayHaveRun) return this.#refuse("an earlier read was cancelled, and may have run it", "Other");
    this.#mayHaveRun = true;
    return pipe(statement.query(this.source.values, this.hints), IO.tapError(() => this.#mayHaveRun = false));
  }

  #refuse(why: string, reason: SqlErrorReason): IO.IO<SqlError, never> {
    return IO.fail(new SqlError(`Cannot read on from ${excerpt(this.source.text)}: ${why}`, { reason }));
  }
}
