import { now } from "../../../function/_time/mod.ts";
import { pipe } from "../../../function/mod.ts";
import { done } from "../../_kit/mod.ts";
import * as IO from "../../mod.ts";
import { type DirectConnection, excerpt } from "../_query/mod.ts";
import type { Changes, Cursor, Statement, Transaction, Value } from "../driver.ts";
import type { SqlError } from "../error.ts";
import type { Database } from "./database.ts";
import { failureOf } from "./failure.ts";
import type { RowReader } from "./reader.ts";
import { skipBlank } from "./text.ts";

const backoff = /* @__PURE__ */ IO.exponential({ base: 2, max: 50 });

const failureIn = (text: string, values: readonly Value[]) => (thrown: unknown) =>
  failureOf(`Cannot run ${excerpt(text)}`, thrown, values);

export function connectionTo(database: Database, busyTimeout: number): DirectConnection {
  /** SQLite's own waiting would block the thread, and with it a holder of the lock in this same process. */
  function call<A>(text: string, values: readonly Value[], fn: () => A): IO.IO<SqlError, A> {
    return IO.suspend(() => {
      const end = now() + busyTimeout;
      const isWorthWaiting = ({ reason }: SqlError) => reason === "Busy" && now() < end;
      const attempt = IO.tryCatch(fn, failureIn(text, values));
      return IO.retry<SqlError>({ times: Infinity, delay: backoff, while: isWorthWaiting })(attempt);
    });
  }

  /** Has the streams that a statement would disturb put their rows aside, in steps, so that timers still fire. */
  function aside<A>(text: string, work: IO.IO<SqlError, A>): IO.IO<SqlError, A> {
    const step: IO.IO<SqlError, A> = IO.suspend(() => {
      const reader = database.readerDisturbedBy(text);
      reader?.spill();
      return reader ? step : work;
    });
    return step;
  }

  const control = (text: string): IO.IO<SqlError, void> => aside(text, call(text, [], () => database.control(text)));

  function execute(text: string, values: readonly Value[], before = 0): IO.IO<SqlError, Changes> {
    return pipe(
      call(text, values, () => database.execute(text, values)),
      IO.flatMap(({ changes, lastInsertRowid, rest }) =>
        rest === "" ? IO.succeed({ changes: before + changes, lastInsertRowid }) : execute(rest, [], before + changes)
      ),
    );
  }

  /** A transaction that a statement left open would swallow the statements of other work. */
  function contained<A>(text: string, work: IO.IO<SqlError, A>): IO.IO<SqlError, A> {
    const refuse = () => {
      database.control("ROLLBACK");
      throw new Error("it left a transaction open, which was rolled back. Use Sql.transaction");
    };
    const isStray = () => database.depth === 0 && database.inTransaction;
    return pipe(
      aside(text, work),
      IO.onExit(({ _tag }) => isStray() && (_tag === "Success" ? call(text, [], refuse) : control("ROLLBACK"))),
    );
  }

  function cursor(text: string, values: readonly Value[]): Cursor {
    let reader: RowReader | undefined;
    const open = aside(text, call(text, values, () => reader = database.openReader(text, values)));
    return {
      read(most) {
        // Nothing comes between reading the rows and handing them over, so a read that is cancelled loses none.
        const read = IO.tryCatch(() => reader!.read(most), failureIn(text, values));
        return reader ? read : pipe(open, IO.flatMap(() => read));
      },
      close: () => IO.sync(() => reader && database.closeReader(reader)),
    };
  }

  function begin(depth: number, readOnly = false): IO.IO<SqlError, Transaction> {
    const savepoint = `penstock_${depth}`;
    const commit = control(depth === 0 ? "COMMIT" : `RELEASE ${savepoint}`);
    const rollback = depth === 0
      ? control("ROLLBACK")
      : pipe(control(`ROLLBACK TO ${savepoint}`), IO.flatMap(() => commit));
    return pipe(
      control(depth > 0 ? `SAVEPOINT ${savepoint}` : readOnly ? "BEGIN" : "BEGIN IMMEDIATE"),
      IO.flatMap(() => {
        database.depth = depth + 1;
        const allowWrites = readOnly ? database.forbidWrites() : undefined;
        const leave = () => {
          database.depth = depth;
          allowWrites?.();
        };
        return IO.succeed({
          commit: () => IO.map(leave)(commit),
          rollback: () =>
            pipe(IO.suspend(() => database.inTransaction ? rollback : done), IO.onExit(() => IO.sync(leave))),
        });
      }),
    );
  }

  function prepare(text: string): IO.IO<SqlError, Statement> {
    const isBlank = skipBlank(text) === "";
    const statement: Statement = {
      query: (values, hints) => contained(text, call(text, values, () => database.query(text, values, hints?.first))),
      // A migration with nothing in it yet is no mistake.
      execute: (values) => contained(text, execute(isBlank ? "SELECT 0" : text, values)),
    };
    if (isBlank) return IO.succeed(statement);
    return pipe(
      call(text, [], () => database.compile(text)),
      IO.map(({ kind, rest }) =>
        kind === "select" && rest === "" ? { ...statement, cursor: (values) => cursor(text, values) } : statement
      ),
    );
  }

  return {
    system: "sqlite",
    prepare,
    direct: { replaces: prepare, run: runningDirectly(database) },
    begin: () => IO.suspend(() => begin(database.depth)),
    // Every transaction of SQLite is serializable.
    beginWith: ({ readOnly }) => IO.suspend(() => begin(database.depth, readOnly)),
    close: () => IO.tryCatch(() => database.close(), (thrown) => failureOf("Cannot close the database", thrown)),
  };
}

function runningDirectly(database: Database): DirectConnection["direct"]["run"] {
  return ({ text, values }, wanted) => {
    if (!database.isPlain(text)) return undefined;
    try {
      if (wanted !== "changes") return IO.succeed(database.query(text, values, wanted === "first"));
      const { changes, lastInsertRowid } = database.execute(text, values);
      return IO.succeed({ changes, lastInsertRowid });
    } catch (thrown) {
      const error = failureIn(text, values)(thrown);
      return error.reason === "Busy" ? undefined : IO.fail(error);
    }
  };
}
