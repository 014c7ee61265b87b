import { Either, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, rejection, SEEDED, start, success, tempDir, until } from "../../tests/_helpers.ts";

const { sql, transaction } = Sql;
const insert = (n: number) => Sql.execute(sql`INSERT INTO t VALUES (${n})`);
const steps = <E>(...ios: IO<E, unknown, Sql.Env>[]) => IO.all(ios, { concurrency: 1 });
const no: IO<unknown, never> = IO.fail("no");

async function database(path = ":memory:", options?: Sql.SqliteOptions) {
  const db = await success(Sql.sqlite(path, options).open());
  const on = <E, A>(io: IO<E, A, Sql.Env>) => IO.provide({ db })(io as IO<E, A>) as IO<E, A>;
  await success(on(Sql.execute(sql`CREATE TABLE IF NOT EXISTS t (n UNIQUE)`)));
  const stored = async () => (await success(on(Sql.query(sql`SELECT n FROM t ORDER BY n`)))).map(({ n }) => n);
  return { on, stored, [Symbol.asyncDispose]: () => success(db.close()) };
}

Deno.test("a transaction commits on success, and rolls back on a failure, a defect and cancellation", async () => {
  await using db = await database();
  await success(db.on(transaction(insert(1))));
  assertEquals(await db.on(transaction(steps(insert(2), no))), Either.left("no"));
  assertEquals(await rejection(db.on(transaction(steps(insert(3), IO.promise(() => Promise.reject("bug")))))), "bug");
  await start(db.on(transaction(steps(insert(4), IO.never))))();
  await start(db.on(transaction(IO.uncancellable(steps(insert(5), IO.sleep(5))))))();
  await start(db.on(IO.uncancellable(transaction(steps(insert(6), IO.sleep(5))))))();
  assertEquals(await db.stored(), [1, 6]);
});

Deno.test("any nesting of transactions, side by side or in turn, keeps just what did not fail", async () => {
  type Plan = { fails: boolean; together: boolean; inner: readonly Plan[] };
  const { plan } = fc.letrec<{ plan: Plan }>((tie) => ({
    plan: fc.record({
      fails: fc.boolean(),
      together: fc.boolean(),
      inner: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("plan"), { maxLength: 3 })),
    }),
  }));
  await fc.assert(
    fc.asyncProperty(fc.array(plan, { maxLength: 4 }), async (plans) => {
      await using db = await database();
      const expected: number[] = [];
      let next = 0;
      const build = ({ fails, together, inner }: Plan, kept: boolean): IO<unknown, unknown, Sql.Env> => {
        const [own, beside] = [next++, next++];
        if (kept && !fails) expected.push(own);
        if (kept) expected.push(beside);
        const nested = IO.all(inner.map((each) => build(each, kept && !fails)), { concurrency: together ? 3 : 1 });
        const body = steps(insert(own), IO.promise(() => Promise.resolve()), nested, fails ? no : IO.succeed(0));
        return IO.all([IO.either(transaction(body)), insert(beside)]);
      };
      await success(db.on(IO.all(plans.map((each) => build(each, true)))));
      assertEquals(await db.stored(), expected);
    }),
    SEEDED,
  );
});

Deno.test("other work neither sees an open transaction nor slips into it, and can stop waiting", async () => {
  await using db = await database();
  let inside = false;
  const cancel = start(db.on(transaction(steps(insert(1), IO.sync(() => inside = true), IO.never))));
  await until(() => inside);
  const [read, written] = [success(IO.run(db.on(Sql.query(sql`SELECT n FROM t`)))), IO.run(db.on(insert(2)))];
  await start(db.on(insert(3)))();
  await cancel();
  await success(written);
  assertEquals([await read, await db.stored()], [[], [2]]);
});

Deno.test("work that is given the connection again, or is forked, stays in its transaction", async () => {
  await using db = await database();
  const forked = pipe(IO.fork(insert(2)), IO.flatMap((future) => future.join()));
  await db.on(transaction(steps(db.on(insert(1)), forked, no)));
  assertEquals(await db.stored(), []);
});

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
  gate.resolve();
  await Promise.all([success(holding), success(waiting)]);
  assertEquals(await impatient.stored(), [1, 2]);
});
