// What each database needs around one migration. It is all plain statements, so it holds for a user's own driver too.

import { quote } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { done, SCOPE } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { directOf } from "./_query/mod.ts";
import { TransactionScope, withScopeLock } from "./_scope.ts";
import { KEYS_OFF_TO_MIGRATE } from "./_sqlite/mod.ts";
import { withConnection } from "./connection.ts";
import type { Connection, Env } from "./driver.ts";
import { SqlError } from "./error.ts";
import { execute, query, queryFirst } from "./query.ts";
import { identifier, raw, sql } from "./sql.ts";
import { sqlite } from "./sqlite.ts";
import { transaction } from "./transaction.ts";

/** Work that tells whether it has applied a migration. */
type Work = IO.IO<unknown, boolean, never>;

/** How one kind of database keeps processes that migrate apart. */
export interface Steps {
  /** Runs work in a transaction in which the record exists, and which no other process has at the same time. */
  inTransaction(work: Work): IO.AnyIO;
  /** Runs work outside any transaction, and in no two processes at the same time. */
  exclusively(work: IO.AnyIO): IO.AnyIO;
}

/** Users store this form, so it is kept for good. */
const RECORD = `CREATE TABLE IF NOT EXISTS penstock_migrations (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  applied_at TEXT NOT NULL
)`;

/** "pens" in ASCII. Processes of different releases must agree on it. */
const LOCK = 0x70656e73;

/** How often a lock that another process holds is asked for. */
const POLL_MS = 50;

export function stepsFor(db: Connection): IO.IO<never, Steps, Env> {
  return IO.gen(function* () {
    const system = db.system ?? (yield* askSystem());
    if (system === "sqlite") return { inTransaction: onSqlite, exclusively: underLockFile };
    if (system === "postgresql") {
      return {
        inTransaction: (work: Work) => underAdvisoryLock(db, recordedOnPostgres(work)),
        exclusively: (work: IO.AnyIO) => besideAdvisoryLock(db, work),
      };
    }
    return { inTransaction: (work: Work) => transaction(withRecord(work)), exclusively: (work: IO.AnyIO) => work };
  });
}

function askSystem(): IO.IO<never, string | undefined, Env> {
  const version = (name: string) =>
    pipe(
      query(sql`SELECT ${raw(name)}() AS version`),
      IO.map(([row]) => String(row?.version)),
      IO.catchAll(() => IO.succeed("")),
    );
  return IO.gen(function* () {
    if (/^\d/.test(yield* version("sqlite_version"))) return "sqlite";
    return (yield* version("version")).startsWith("PostgreSQL") ? "postgresql" : undefined;
  });
}

function withRecord(work: Work): Work {
  return pipe(execute(raw(RECORD)), IO.flatMap(() => work));
}

/**
 * Runs work in a transaction that holds the lock. A statement that waited for it would run into the server's timeouts,
 * keep a pooler's connection, and hold up `CREATE INDEX CONCURRENTLY`. So it is asked for again and again.
 */
function underAdvisoryLock(db: Connection, work: IO.AnyIO): IO.AnyIO {
  const attempt = IO.gen(function* () {
    const [lock] = yield* query(
      raw(`SELECT pg_try_advisory_xact_lock(${LOCK}, hashtext(current_schema()))::int AS had`),
    );
    // With no schema there is no lock, and the work says what is wrong.
    const isHad = lock!.had === null || Number(lock!.had) === 1;
    if (isHad) yield* work;
    return isHad;
  });
  return IO.gen(function* () {
    // A stricter level would read the record as it was before the lock was had.
    while (!(yield* transaction(attempt, db.beginWith && { isolation: "read committed" }))) yield* IO.sleep(POLL_MS);
  });
}

/** One connection holds the lock in a transaction that does nothing else, while others run the work. */
function besideAdvisoryLock(db: Connection, work: IO.AnyIO): IO.AnyIO {
  if (!db.reserve || directOf(db)?.mostConnections === 1) {
    const why =
      "outside a transaction it needs a second connection, to hold the lock. Give the pool a max of 2 or more";
    return IO.fail(new SqlError(why, { reason: "Other" }));
  }
  return underAdvisoryLock(
    db,
    IO.gen(function* () {
      yield* execute(sql`SET LOCAL idle_in_transaction_session_timeout = 0`);
      yield* IO.provide({ [SCOPE]: undefined })(work as IO.IO<unknown, unknown>);
    }),
  );
}

function recordedOnPostgres(work: Work): IO.AnyIO {
  return IO.gen(function* () {
    const [found] = yield* query(sql`
      SELECT current_schema() AS schema,
        (SELECT nspname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
          WHERE pg_class.oid = to_regclass('penstock_migrations')) AS home,
        (SELECT json_object_agg(name, current_setting(name))::text FROM (
          SELECT name FROM pg_settings WHERE context IN ('user', 'superuser') UNION ALL SELECT 'role'
        ) AS names) AS settings`);
    const { schema, home, settings } = found as { schema: string; home: string | null; settings: string };
    if (home !== null && home !== schema) return yield* IO.fail(shadowed(schema, home));
    // Even IF NOT EXISTS needs the right to create, which a service with nothing to apply may lack.
    if (!(yield* home === null ? withRecord(work) : work)) return;
    // A dump turns timeouts off and empties the search path, and the connection goes back to the pool.
    yield* query(sql`
      SELECT set_config(key, value, false) FROM json_each_text(${settings}::text::json)
      WHERE value <> current_setting(key) ORDER BY key <> 'role'`);
    // The migration may have made a schema that comes earlier in the search path.
    const [now] = yield* query(sql`SELECT current_schema() AS schema`);
    if (now!.schema === schema) return;
    const [from, to] = [identifier(schema), identifier(String(now!.schema))];
    yield* execute(sql`ALTER TABLE IF EXISTS ${from}.penstock_migrations SET SCHEMA ${to}`);
  });
}

/** To start a new record might apply all migrations again, and to use the other might leave a tenant's schema empty. */
function shadowed(schema: string, home: string): SqlError {
  const why = `the search path starts with ${quote(schema)}, while penstock_migrations is in ${quote(home)}`;
  const advice = "Move that table with SET SCHEMA. Or, to migrate each schema by itself, create an empty one LIKE it";
  return new SqlError(`Cannot apply the migrations: ${why}. ${advice}`, { reason: "Other" });
}

/** With foreign keys on, dropping a table deletes its children. They can be turned off only outside a transaction. */
function onSqlite(work: Work): IO.AnyIO {
  const checked: Work = pipe(work, IO.tap((applied) => applied && checkKeys()));
  return alone(IO.gen(function* () {
    const [setting] = yield* query(sql`PRAGMA foreign_keys`);
    if (!Number(setting?.foreign_keys)) return yield* whenUnlocked(withRecord(work));
    return yield* IO.bracket(
      execute(raw(KEYS_OFF_TO_MIGRATE)),
      () => whenUnlocked(withRecord(checked)),
      () => execute(sql`PRAGMA foreign_keys = ON`),
    );
  }));
}

/** `VACUUM` needs the database's own lock, so processes agree by that of an empty database beside it. */
function underLockFile(work: IO.AnyIO): IO.AnyIO {
  return alone(IO.gen(function* () {
    const { db } = yield* IO.ask<Env>();
    const [main] = yield* query(sql`SELECT file FROM pragma_database_list WHERE name = 'main'`);
    if (!main?.file) return yield* work;
    const locked = whenUnlocked(IO.provide({ db })(work as IO.IO<unknown, unknown>));
    return yield* withConnection(sqlite(`${main.file}-migration-lock`), () => locked);
  }));
}

/** Runs work in a transaction. Another process's migration may take far longer than `busyTimeout`. */
function whenUnlocked(work: IO.AnyIO): IO.AnyIO {
  let begun = false;
  const isLocked = (error: unknown) => !begun && error instanceof SqlError && error.reason === "Busy";
  return pipe(
    transaction(pipe(IO.sync(() => begun = true), IO.flatMap(() => work))),
    IO.retry({ times: Infinity, delay: POLL_MS, while: isLocked }),
  );
}

/** Holds the connection's lock throughout, as a transaction does, so that no other statement runs without foreign keys. */
function alone(work: IO.AnyIO): IO.AnyIO {
  return withScopeLock(({ db, own }, outer) => {
    const scope = new TransactionScope(db, own, outer);
    return pipe(
      work as IO.IO<unknown, unknown>,
      IO.provide({ [SCOPE]: scope }),
      IO.onExit(() => scope.end(() => done)),
    );
  });
}

function checkKeys(): IO.IO<SqlError, void, Env> {
  return IO.gen(function* () {
    const orphan = yield* queryFirst(sql`SELECT "table", parent FROM pragma_foreign_key_check LIMIT 1`);
    if (orphan._tag === "None") return;
    const [table, parent] = [orphan.value.table, orphan.value.parent].map((name) => quote(String(name)));
    const why = `a foreign key of ${table} refers to a row that ${parent} does not have`;
    const advice = "Nothing cascades in a migration, so delete or update such rows in it";
    return yield* IO.fail(
      new SqlError(`Cannot commit: ${why}. ${advice}`, { reason: "Constraint", constraint: { kind: "ForeignKey" } }),
    );
  });
}
