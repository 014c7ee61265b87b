import { quote } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { isIO } from "../../option/_shape/mod.ts";
import * as IO from "../mod.ts";
import { type Steps, stepsFor } from "./_migration_steps.ts";
import { Fragment } from "./_query/mod.ts";
import { scopedEnv, scopeOf } from "./_scope.ts";
import type { Env, Query } from "./driver.ts";
import { SqlError } from "./error.ts";
import { execute, query } from "./query.ts";
import { sql } from "./sql.ts";

/** One change of a database. Once it has been applied anywhere, its name and its place in the list are fixed. */
export interface Migration<E = SqlError, R = Env> {
  /** The name under which it is recorded. */
  readonly name: string;
  /** What it does. A Query with no values may hold several statements. */
  readonly up: Query | IO.IO<E, unknown, R>;
  /**
   * With `false` it runs outside a transaction, as `CREATE INDEX CONCURRENTLY` and `VACUUM` must, and is recorded
   * afterwards. One that fails midway is not taken back, and runs again the next time. The default is `true`.
   */
  readonly transaction?: boolean | undefined;
}

/**
 * Applies, in order, the migrations that the table `penstock_migrations` does not have yet, and gives their names. Each
 * runs in a transaction of its own, and once only, even if several processes start together. If those that were applied
 * are not the start of the list, it fails and changes nothing.
 *
 * On SQLite, foreign keys are off meanwhile, so that a table can be rebuilt. They are checked before each commit.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const migrate = Sql.migrate([
 *   { name: "users", up: Sql.sql`CREATE TABLE users (name TEXT)` },
 *   { name: "emails", up: Sql.sql`ALTER TABLE users ADD email TEXT` },
 * ]);
 * const twice = Sql.withConnection(Sql.sqlite(":memory:"), () => IO.all([migrate, migrate], { concurrency: 1 }));
 * assertEquals(await twice, Either.right([["users", "emails"], []]));
 * ```
 */
export function migrate<M extends Migration<unknown, never>>(
  migrations: readonly M[],
): IO.IO<SqlError | IO.FailureOf<M["up"]>, string[], Env & IO.EnvOf<M["up"]>> {
  const list = [...migrations];
  list.forEach(checkMigration);
  return IO.gen(function* () {
    const scope = scopeOf(yield* scopedEnv);
    if (!scope.isOutermost) {
      return yield* refuse("each needs a transaction of its own. Run it outside Sql.transaction");
    }
    const steps = yield* stepsFor(scope.db);
    const applied: string[] = [];
    for (;;) {
      const next = yield* applyNext(steps, list, applied);
      if (!next || next === list.at(-1)) return applied;
    }
  }) as IO.IO<never, string[]>;
}

type AnyMigration = Migration<unknown, never>;

function checkMigration(
  { name, up, transaction = true }: AnyMigration,
  index: number,
  list: readonly AnyMigration[],
): void {
  if (typeof name !== "string" || name === "") throw new TypeError(`Migration ${index + 1} has no name`);
  if (list.findIndex((other) => other.name === name) < index) {
    throw new TypeError(`Two migrations are named ${quote(name)}`);
  }
  if (typeof transaction !== "boolean") {
    throw new TypeError(`transaction must be a boolean, but is ${typeof transaction}`);
  }
  if (!(up instanceof Fragment) && !isIO(up)) {
    throw new TypeError(`The up of the migration ${quote(name)} must be an IO, or be made with the sql tag or Sql.raw`);
  }
}

/** Applies the next migration, unless another process does so first. It gives the one that is next, if there is one. */
function applyNext(
  steps: Steps,
  list: readonly AnyMigration[],
  applied: string[],
): IO.IO<unknown, AnyMigration | undefined, never> {
  let next: AnyMigration | undefined;
  let isOurs = false;
  // The record is read anew under each lock, since another process may have added to it.
  const inside = IO.gen(function* () {
    next = yield* findNext(list, applied);
    if (!next || next.transaction === false) return false;
    yield* record(next, list);
    yield* upOf(next);
    isOurs = true;
    return true;
  });
  const outside = IO.gen(function* () {
    if (!next || (yield* findNext(list, applied)) !== next) return;
    yield* upOf(next);
    yield* record(next, list);
    isOurs = true;
  });
  const work = IO.gen(function* () {
    yield* steps.inTransaction(inside);
    if (next?.transaction === false) yield* steps.exclusively(outside);
    if (next && isOurs) applied.push(next.name);
    return next;
  });
  return pipe(work, IO.mapError((error) => next ? blaming(next, error) : error));
}

const findNext = /* @__PURE__ */ IO.fn(function* (list: readonly AnyMigration[], applied: readonly string[]) {
  const recorded = yield* query(sql`SELECT name FROM penstock_migrations ORDER BY id`);
  for (const [index, { name }] of recorded.entries()) {
    const listed = list[index]?.name;
    if (listed === name) continue;
    const ours = listed === undefined ? "the list ends before it" : `the list has ${quote(listed)} there`;
    const advice = "Start the list with those that were applied, in their order, and add new ones at its end";
    return yield* refuse(`the database has ${quote(String(name))} as number ${index + 1}, and ${ours}. ${advice}`);
  }
  if (applied.some((name) => !recorded.some((row) => row.name === name))) {
    return yield* refuse("one that was just applied is missing from penstock_migrations. Leave that table alone");
  }
  return list[recorded.length];
});

function record(migration: AnyMigration, list: readonly AnyMigration[]): IO.AnyIO {
  const entry = [list.indexOf(migration) + 1, migration.name, new Date().toISOString()];
  return execute(sql`INSERT INTO penstock_migrations (id, name, applied_at) VALUES (${entry})`);
}

function upOf({ up }: AnyMigration): IO.AnyIO {
  return up instanceof Fragment ? execute(up) : up as IO.AnyIO;
}

function blaming({ name }: AnyMigration, error: unknown): unknown {
  if (!(error instanceof SqlError)) return error;
  return new SqlError(`Cannot apply the migration ${quote(name)}: ${error.message}`, { ...error, cause: error });
}

function refuse(why: string): IO.IO<SqlError, never> {
  return IO.fail(new SqlError(`Cannot apply the migrations: ${why}`, { reason: "Other" }));
}
