// What only SQLite's transactions do. The rest is in contract_test.ts.

import { IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, success, tempDir } from "../../tests/_helpers.ts";
import { sqliteDatabase } from "../../tests/_sql.ts";

const { sql, transaction } = Sql;
const insert = (n: number) => Sql.execute(sql`INSERT INTO t VALUES (${n})`);
const steps = <E>(...ios: IO<E, unknown, Sql.Env>[]) => IO.all(ios, { concurrency: 1 });

async function database(path = ":memory:", options?: Sql.SqliteOptions) {
  const db = await sqliteDatabase(path, options);
  await db.run("CREATE TABLE IF NOT EXISTS t (n UNIQUE)");
  return { ...db, stored: () => db.column("SELECT n FROM t ORDER BY n") };
}

Deno.test("a statement that is awaited inside a transaction fails in the end, and says why", async () => {
  await using db = await database();
  using clock = fakeClock();
  const run = IO.run(db.on(transaction(pipe(IO.promise(() => db.on(insert(1))), IO.flatMap(IO.fromEither)))));
  await clock.tick(30_000);
  const { reason, message } = await failure(run, "SqlError");
  assertEquals(reason, "Busy");
  assertStringIncludes(message, "yield*");
});

Deno.test("a commit that fails is rolled back, and nothing runs on after SQLite has rolled back by itself", async () => {
  await using db = await database();
  await success(db.on(Sql.execute(sql`CREATE TABLE child (n REFERENCES t (n) DEFERRABLE INITIALLY DEFERRED)`)));
  const orphan = transaction(steps(insert(1), Sql.execute(sql`INSERT INTO child VALUES (9)`)));
  assertEquals((await failure(db.on(orphan), "SqlError")).reason, "Constraint");
  const aborting = IO.either(transaction(Sql.execute(sql`INSERT OR ROLLBACK INTO t VALUES (2)`)));
  assertStringIncludes(
    (await failure(db.on(transaction(steps(insert(2), aborting, insert(3)))), "SqlError")).message,
    "rolled",
  );
  await failure(db.on(Sql.execute(sql`BEGIN; INSERT INTO t VALUES (4); nonsense; COMMIT`)), "SqlError");
  await success(db.on(transaction(insert(5))));
  assertEquals(await db.stored(), [5]);
});

Deno.test("a second connection waits for the lock without blocking the first, or fails as Busy", async () => {
  using dir = tempDir();
  await using first = await database(dir("a"));
  await using second = await database(dir("a"));
  await using impatient = await database(dir("a"), { busyTimeout: 0 });
  const gate = Promise.withResolvers<void>();
  const holding = IO.run(first.on(transaction(steps(insert(1), IO.promise(() => gate.promise)))));
  const waiting = IO.run(second.on(transaction(insert(2))));
  assertEquals((await failure(impatient.on(insert(3)), "SqlError")).reason, "Busy");
  await success(impatient.on(transaction(Sql.query(sql`SELECT n FROM t`), { readOnly: true })));
  gate.resolve();
  await Promise.all([success(holding), success(waiting)]);
  assertEquals(await impatient.stored(), [1, 2]);
});
