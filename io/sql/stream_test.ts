import { Either, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { z } from "zod";
import { failure, SEEDED, start, success, until } from "../../tests/_helpers.ts";
import {
  type Database,
  numbers,
  onBoth,
  onPostgres,
  plain,
  postgresDatabase,
  sqliteDatabase,
} from "../../tests/_sql.ts";

const { raw, sql, transaction } = Sql;
const schema = z.object({ n: z.number() });
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const valuesOf = (query: Sql.Query) => pipe(Sql.stream(query, { schema }), Stream.map(({ n }) => n));
const all = valuesOf(sql`SELECT n FROM t ORDER BY n; -- all of them`);
const fill = (db: Pick<Database, "run">, count: number) =>
  db.run(`CREATE TABLE t (n INTEGER PRIMARY KEY); INSERT INTO t ${numbers(count).text}`);
const places = [<E, A>(io: IO<E, A, Sql.Env>) => io, <E, A>(io: IO<E, A, Sql.Env>) => transaction(io)];

onBoth("stream() gives the rows that query() gives, each time that it runs", async (db) => {
  await fill(db, 3_000);
  for (const place of places) {
    for (const count of [0, 1, 8, 40, 3_000]) {
      const query = sql`SELECT n, 'a;' || n AS "a b", NULL AS z, n * 4000000000000000 / 4 AS big FROM t
        WHERE n <= ${Math.min(count, 2_000)} ORDER BY n DESC /* the end */ ;`;
      const rows = await success(db.on(Sql.query(query)));
      assertEquals(await success(db.on(place(Stream.collect(Sql.stream(query))))), rows);
    }
    assertEquals(await success(db.on(place(Stream.collect(Stream.concat(all, all))))), [
      ...upTo(3_000),
      ...upTo(3_000),
    ]);
  }
  const removed = valuesOf(sql`DELETE FROM t WHERE n < ${3} RETURNING n`);
  assertEquals(await success(db.on(Stream.collect(Stream.concat(removed, removed)))), [1, 2]);
}, 1);

onBoth("stream() reads no more than is needed, and frees everything when it is left or cancelled", async (db) => {
  await fill(db, 5_000);
  for (const place of places) {
    const few = pipe(
      valuesOf(numbers(2e9)),
      Stream.mapIO(IO.succeed, { concurrency: 4 }),
      Stream.take(30),
      Stream.collect,
    );
    assertEquals(await success(db.on(place(few))), upTo(30));
    let isReading = false;
    const cancel = start(db.on(place(pipe(all, Stream.forEach(() => (isReading = true, IO.never))))));
    await until(() => isReading);
    await cancel();
    await start(db.on(place(Stream.collect(valuesOf(numbers(2e9))))))();
  }
  await success(db.on(transaction(IO.gen(function* () {
    yield* pipe(all, Stream.take(1), Stream.collect);
    yield* Sql.execute(sql`DROP TABLE t`);
  }))));
}, 1);

onBoth("a failure among the rows is never taken for their end, and a schema's names its row", async (db) => {
  await fill(db, 3_000);
  for (const place of places) {
    const overflowing = Sql.stream(sql`SELECT abs(-9223372036854775807 - n / 2500) AS n FROM t ORDER BY t.n`);
    const again = pipe(overflowing, Stream.retry({ times: 1 }), Stream.collect);
    assertEquals(/overflow|out of range/.test((await db.error(place(again))).message), true);
    assertStringIncludes(
      (await db.error(place(Stream.collect(Sql.stream(sql`SELECT n, n FROM t`))))).message,
      "two columns",
    );
    assertStringIncludes(
      (await db.error(place(Stream.collect(Sql.stream(sql`SELECT 1; SELECT 2`))))).message,
      "one statement",
    );
  }
  const small = z.object({ n: z.number().refine((n) => Promise.resolve(n !== 1_500)) });
  let count = 0;
  const checking = pipe(
    Sql.stream(sql`SELECT n FROM t ORDER BY n`, { schema: small }),
    Stream.forEach(() => IO.succeed(count++)),
  );
  assertStringIncludes((await failure(db.on(checking), "DecodeError")).message, "row 1500");
  assertEquals(count, 1_499);
}, 1);

onBoth("a consumer may read, write and stream on the only connection, and sees the rows of the start", async (db) => {
  for (const place of places) {
    await fill(db, 2_500);
    const seen: number[] = [];
    const use = IO.fn(function* (n: number) {
      seen.push(n);
      if (n % 500 !== 1) return;
      assertEquals(yield* Sql.query(sql`SELECT n FROM t WHERE n = ${n}`), [{ n }]);
      yield* Sql.execute(sql`UPDATE t SET n = n + 10000 WHERE n = ${n}`);
      yield* IO.either(transaction(pipe(Sql.execute(sql`DELETE FROM t`), IO.flatMap(IO.fail))));
      yield* IO.either(transaction(Sql.query(sql`SELECT * FROM missing`)));
      assertEquals((yield* Stream.collect(all)).length, 2_500);
      yield* pipe(all, Stream.take(1), Stream.collect);
    });
    await success(db.on(place(pipe(all, Stream.forEach(use)))));
    assertEquals(seen, upTo(2_500));
    assertEquals(await db.column("SELECT count(*) FROM t WHERE n > 10000"), [5]);
    await db.run("DROP TABLE t");
  }
}, 1);

onBoth("more streams than connections run side by side, each with concurrent statements", async (db) => {
  await fill(db, 100);
  const echo = (n: number) => pipe(Sql.query(sql`SELECT n FROM t WHERE n = ${n}`), IO.map(([row]) => row.n));
  for (const place of places) {
    const counts = [100, 3, 50, 100, 9];
    const runs = counts.map((count, index) =>
      pipe(all, Stream.mapIO((n) => places[index % 2](echo(n)), { concurrency: 3 }), Stream.take(count), Stream.collect)
    );
    assertEquals(await success(db.on(place(runs[0]))), upTo(100));
    assertEquals(await success(db.on(IO.all(runs))), counts.map(upTo));
    assertEquals((await success(db.on(place(Stream.collect(Stream.merge(all, all, all)))))).length, 300);
  }
}, 2);

onBoth("a stream never gives what another's transaction has not committed", async (db) => {
  await fill(db, 3_000);
  const rows = Stream.toAsyncIterable(all, { env: { db: db.db } })[Symbol.asyncIterator]();
  const seen = [(await rows.next()).value];
  let hasWritten = false;
  const cancel = start(db.on(transaction(IO.gen(function* () {
    yield* Sql.execute(sql`DELETE FROM t WHERE n > 2000; INSERT INTO t VALUES (5000)`);
    hasWritten = true;
    yield* IO.never;
  }))));
  await until(() => hasWritten);
  for (let next; !(next = await rows.next()).done;) seen.push(next.value);
  await cancel();
  assertEquals(seen, upTo(3_000));
});

onBoth("a stream that outlives its transaction fails, and one that was only made in it runs", async (db) => {
  await fill(db, 5_000);
  const { rows, unread } = await success(db.on(transaction(IO.gen(function* () {
    const env = yield* IO.ask<Sql.Env>();
    const rows = Stream.toAsyncIterable(all, { env })[Symbol.asyncIterator]();
    yield* IO.promise(() => rows.next());
    yield* Sql.execute(sql`DELETE FROM t WHERE n > 2`);
    return { rows, unread: Stream.toAsyncIterable(all, { env }) };
  }))));
  const error = await Array.fromAsync({ [Symbol.asyncIterator]: () => rows }).catch((thrown) => thrown);
  assertEquals([error.reason, error.message.includes("has ended")], ["Closed", true]);
  assertEquals(await Array.fromAsync(unread), [1, 2]);
}, 1);

onBoth(
  "a stream that is read again after a timeout loses no row, and one whose connection is closed fails",
  async (db) => {
    const hasty = pipe(valuesOf(numbers(30_000)), Stream.timeout(1), Stream.retry({ times: Infinity }), Stream.collect);
    assertEquals(await success(db.on(hasty)), upTo(30_000));
    const rows = await success(Sql.withConnection(db.driver, (own) => {
      const rows = Stream.toAsyncIterable(valuesOf(numbers(1e6)), { env: { db: own } })[Symbol.asyncIterator]();
      return IO.promise(async () => (await rows.next(), rows));
    }));
    assertEquals(await db.column("SELECT 1"), [1]);
    assertEquals(
      (await Array.fromAsync({ [Symbol.asyncIterator]: () => rows }).catch((thrown) => thrown)).reason,
      "Closed",
    );
  },
  1,
);

onBoth(
  "streams, statements and transactions that are cancelled at random get their own rows, and leave nothing",
  async (db) => {
    await fill(db, 200);
    const plans = fc.sample(
      fc.record({ outer: fc.nat(1), inner: fc.nat(1), count: fc.integer({ min: 1, max: 200 }), ms: fc.nat(60) }),
      SEEDED,
    );
    await success(db.on(IO.forEach(plans, ({ outer, inner, count, ms }) => {
      const echo = (n: number) =>
        n % 40 !== 1
          ? IO.succeed(n)
          : places[inner](IO.map(([row]: Sql.Row[]) => row.n)(Sql.query(sql`SELECT 0 + ${n} AS n`)));
      const work = pipe(all, Stream.mapIO(echo, { concurrency: 1 + inner }), Stream.take(count), Stream.collect);
      const checked = pipe(places[outer](work), IO.map((seen) => assertEquals(seen, upTo(count))));
      return ms > 40 ? checked : IO.race([checked, IO.sleep(ms)]);
    }, { concurrency: 5 })));
  },
  2,
);

onBoth("a driver with no cursor streams what it has read at once", async (db) => {
  await fill(db, 3);
  const doubling = pipe(all, Stream.tap((n) => Sql.execute(sql`INSERT INTO t VALUES (${n + 3})`)), Stream.collect);
  assertEquals(await IO.run(doubling, { env: { db: plain(db.db) } }), Either.right([1, 2, 3]));
});

Deno.test("SQLite: beside a stream, a statement sees what another connection has committed since", async () => {
  await using db = await sqliteDatabase();
  await using other = await sqliteDatabase(db.location);
  await db.run("PRAGMA journal_mode = WAL");
  await fill(db, 3_000);
  const COUNT = "SELECT count(*) FROM t";
  await db.column(COUNT);
  let seen = 0;
  const use = async () => {
    if (seen++ > 0) return;
    await other.run("DELETE FROM t");
    assertEquals(await db.column(COUNT), [0]);
  };
  await success(db.on(pipe(all, Stream.forEach(() => IO.promise(use)))));
  assertEquals(seen, 3_000);
});

Deno.test("SQLite: a stream waits for a lock, has the columns of the moment, and keeps each kind of value", async () => {
  await using db = await sqliteDatabase();
  await using other = await sqliteDatabase(db.location);
  await db.run("CREATE TABLE t (a); INSERT INTO t VALUES (1.5), ('1'), (x'00ff'), (x''), (NULL), (1 << 62), (9e999)");
  const rows = await db.rows("SELECT * FROM t");
  const spilling = pipe(
    Sql.stream(sql`SELECT * FROM t`),
    Stream.mapIO((row) => IO.map(() => row)(transaction(IO.succeed(0)))),
    Stream.collect,
  );
  assertEquals(await success(db.on(spilling)), rows);
  const holder = await success(other.db.begin());
  await other.run("ALTER TABLE t RENAME a TO b; ALTER TABLE t ADD c DEFAULT 3; PRAGMA locking_mode = EXCLUSIVE");
  await success(holder.commit());
  const waiting = IO.run(db.on(spilling));
  await success(other.db.close());
  assertEquals(await success(waiting), rows.map(({ a }) => ({ b: a, c: 3 })));
});

onPostgres("a slow read that is timed out loses no row, and one that is left is stopped on the server", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await db.run("CREATE TABLE t (n INTEGER)");
  const sleeping = (seconds: number) =>
    valuesOf(raw(`SELECT n, pg_sleep(CASE n WHEN 20 THEN ${seconds} ELSE 0 END) FROM generate_series(1, 50) AS n`));
  for (const place of places) {
    const patient = pipe(sleeping(0.05), Stream.timeout(5), Stream.retry({ times: Infinity }), Stream.collect);
    assertEquals(await success(db.on(place(patient))), upTo(50));
    const asleep = IO.promise(() => until(async () => (await db.activity())[0]?.wait_event === "PgSleep"));
    const left = pipe(
      IO.race([Stream.collect(sleeping(600)), asleep]),
      IO.flatMap(() => Sql.execute(sql`INSERT INTO t VALUES (1)`)),
    );
    await success(db.on(place(left)));
    // Here the server sleeps while it puts the rows aside, for the consumer's statement.
    const lending = pipe(sleeping(600), Stream.forEach(() => Sql.query(sql`SELECT 1`)));
    if (place === places[0]) await success(db.on(IO.race([lending, asleep])));
  }
  assertEquals(await db.column("SELECT count(*) FROM t"), [2]);
});

onPostgres("a stream that is left while its connection is lent out does not wait for it", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await fill(db, 100);
  const rows = Stream.toAsyncIterable(all, { env: { db: db.db } })[Symbol.asyncIterator]();
  await rows.next();
  let isInside = false;
  const cancel = start(db.on(transaction(pipe(IO.sync(() => isInside = true), IO.flatMap(() => IO.never)))));
  await until(() => isInside);
  await rows.return!();
  await cancel();
});
