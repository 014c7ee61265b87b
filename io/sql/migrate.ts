import { quote } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { isIO } from "../../option/_shape/mod.ts";
import * as IO from "../mod.ts";
import { type Step, stepFor } from "./_migration_steps.ts";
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
    const step = yield* stepFor(scope.db);
    const applied: string[] = [];
    for (;;) {
      const next = yield* applyNext(step, list, applied);
      if (next) applied.push(next.name);
      if (!next || next === list.at(-1)) return applied;
    }
  }) as IO.IO<never, string[]>;
}

type AnyMigration = Migration<unknown, never>;

function checkMigration({ name, up }: AnyMigration, index: number, list: readonly AnyMigration[]): void {
  if (typeof name !== "string" || name === "") throw new TypeError(`Migration ${index + 1} has no name`);
  if (list.findIndex((other) => other.name === name) < index) {
    throw new TypeError(`Two migrations are named ${quote(name)}`);
  }
  if (!(up instanceof Fragment) && !isIO(up)) {
    throw new TypeError(`The up of the migration ${quote(name)} must be an IO, or be made with the sql tag or Sql.raw`);
  }
}

/** The record is read anew under the lock, since another process may have added to it. */
function applyNext(
  step: Step,
  list: readonly AnyMigration[],
  applied: readonly string[],
): IO.IO<unknown, AnyMigration | undefined, never> {
  let next: AnyMigration | undefined;
  const work = IO.gen(function* () {
    const record = yield* query(sql`SELECT name FROM penstock_migrations ORDER BY id`);
    for (const [index, { name }] of record.entries()) {
      const listed = list[index]?.name;
      if (listed === name) continue;
      const ours = listed === undefined ? "the list ends before it" : `the list has ${quote(listed)} there`;
      const advice = "Start the list with those that were applied, in their order, and add new ones at its end";
      return yield* refuse(`the database has ${quote(String(name))} as number ${index + 1}, and ${ours}. ${advice}`);
    }
    if (applied.some((name) => !record.some((row) => row.name === name))) {
      return yield* refuse("one that was just applied is missing from penstock_migrations. Leave that table alone");
    }
    if (!(next = list[record.length])) return false;
    const { name, up } = next;
    const entry = [record.length + 1, name, new Date().toISOString()];
    yield* execute(sql`INSERT INTO penstock_migrations (id, name, applied_at) VALUES (${entry})`);
    yield* up instanceof Fragment ? execute(up) : up as IO.AnyIO;
    return true;
  });
  return pipe(step(work), IO.map(() => next), IO.mapError((error) => next ? blaming(next, error) : error));
}

function blaming({ name }: AnyMigration, error: unknown): unknown {
  if (!(error instanceof SqlError)) return error;
  const { message, reason, sqlState } = error;
  return new SqlError(`Cannot apply the migration ${quote(name)}: ${message}`, { reason, sqlState, cause: error });
}

function refuse(why: string): IO.IO<SqlError, never> {
  return IO.fail(new SqlError(`Cannot apply the migrations: ${why}`, { reason: "Other" }));
}
