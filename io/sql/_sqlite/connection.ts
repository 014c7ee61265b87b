import { pipe } from "../../../function/mod.ts";
import { done } from "../../_kit/mod.ts";
import * as IO from "../../mod.ts";
import { excerpt } from "../_query/mod.ts";
import type { Changes, Connection, Statement, Transaction, Value } from "../driver.ts";
import type { SqlError } from "../error.ts";
import type { Database } from "./database.ts";
import { failureOf } from "./failure.ts";
import { skipBlank } from "./text.ts";

const backoff = /* @__PURE__ */ IO.exponential({ base: 2, max: 50 });

export function connectionTo(database: Database, busyTimeout: number): Connection {
  /** SQLite's own waiting would block the thread, and with it a holder of the lock in this same process. */
  function call<A>(text: string, values: readonly Value[], fn: () => A): IO.IO<SqlError, A> {
    return IO.suspend(() => {
      const end = performance.now() + busyTimeout;
      const isWorthWaiting = ({ reason }: SqlError) => reason === "Busy" && performance.now() < end;
      const attempt = IO.tryCatch(fn, (thrown) => failureOf(`Cannot run ${excerpt(text)}`, thrown, values));
      return IO.retry<SqlError>({ times: Infinity, delay: backoff, while: isWorthWaiting })(attempt);
    });
  }

  const control = (text: string): IO.IO<SqlError, void> => call(text, [], () => database.control(text));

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
      work,
      IO.onExit(({ _tag }) => isStray() && (_tag === "Success" ? call(text, [], refuse) : control("ROLLBACK"))),
    );
  }

  function begin(depth: number): IO.IO<SqlError, Transaction> {
    const savepoint = `penstock_${depth}`;
    const commit = control(depth === 0 ? "COMMIT" : `RELEASE ${savepoint}`);
    const rollback = depth === 0
      ? control("ROLLBACK")
      : pipe(control(`ROLLBACK TO ${savepoint}`), IO.flatMap(() => commit));
    const leave = () => void (database.depth = depth);
    return pipe(
      control(depth === 0 ? "BEGIN IMMEDIATE" : `SAVEPOINT ${savepoint}`),
      IO.flatMap(() => {
        database.depth = depth + 1;
        return IO.succeed({
          commit: () => IO.map(leave)(commit),
          rollback: () =>
            pipe(IO.suspend(() => database.inTransaction ? rollback : done), IO.onExit(() => IO.sync(leave))),
        });
      }),
    );
  }

  return {
    prepare(text) {
      const isBlank = skipBlank(text) === "";
      const statement: Statement = {
        query: (values, hints) => contained(text, call(text, values, () => database.query(text, values, hints?.first))),
        // A migration with nothing in it yet is no mistake.
        execute: (values) => contained(text, execute(isBlank ? "SELECT 0" : text, values)),
      };
      return isBlank ? IO.succeed(statement) : IO.map(() => statement)(call(text, [], () => database.compile(text)));
    },
    begin: () => IO.suspend(() => begin(database.depth)),
    close: () => IO.tryCatch(() => database.close(), (thrown) => failureOf("Cannot close the database", thrown)),
  };
}
