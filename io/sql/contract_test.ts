// What holds on both databases, for statements and transactions. Streams and migrations have files of their own.

import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { type } from "arktype";
import fc from "fast-check";
import { setImmediate } from "node:timers";
import * as v from "valibot";
import { z } from "zod";
import { rejection, SEEDED, start, success, until } from "../../tests/_helpers.ts";
import { spansOf } from "../../tests/_otlp.ts";
import { type Database, driverSource, onBoth, plain } from "../../tests/_sql.ts";

const { raw, sql, transaction } = Sql;
const insert = (n: number) => Sql.execute(sql`INSERT INTO t VALUES (${n})`);
const steps = <E>(...ios: IO<E, unknown, Sql.Env>[]) => IO.all(ios, { concurrency: 1 });
const no: IO<unknown, never> = IO.fail("no");
const TABLE = "CREATE TABLE t (n INTEGER UNIQUE)";
const stored = (db: Database) => db.column("SELECT n FROM t ORDER BY n");

onBoth("a value comes back as it went in, and text stays text", async (db) => {
  await db.run("CREATE TABLE v (t TEXT, i BIGINT, f DOUBLE PRECISION, b BYTEA)");
  const row = fc.record({
    t: fc.option(fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("'); DROP TABLE v; --", "?", "$1", "\\"))),
    i: fc.oneof(fc.maxSafeInteger(), fc.bigInt(2n ** 53n, 2n ** 63n - 1n), fc.bigInt(-(2n ** 63n), -(2n ** 53n))),
    f: fc.double({ noNaN: true }).map((n) => n + 0),
    b: fc.uint8Array().map((bytes) => bytes.subarray(1)),
  });
  await fc.assert(
    fc.asyncProperty(row, async (row) => {
      const back = Sql.query(sql`INSERT INTO v VALUES (${[row.t, row.i, row.f, row.b]}) RETURNING *`);
      assertEquals(await success(db.on(back)), [row]);
    }),
    SEEDED,
  );
});

onBoth("with no schema, a boolean is 1 or 0, a time its ISO text, and JSON its text", async (db) => {
  await db.run("CREATE TABLE v (yes BOOLEAN, no INTEGER, at TIMESTAMPTZ, doc JSONB)");
  const at = new Date("2024-01-02T03:04:05.060Z");
  const back = Sql.query(sql`INSERT INTO v VALUES (${[true, false, at, Sql.json([2n ** 63n])]}) RETURNING *`);
  assertEquals(await success(db.on(back)), [{ yes: 1, no: 0, at: at.toISOString(), doc: "[9223372036854775808]" }]);
});

onBoth("json() binds any JSON value, and what JSON would lose is a failure", async (db) => {
  await db.run("CREATE TABLE v (doc TEXT)");
  for (const value of [{ a: [1, null, { b: "it's ?" }] }, [], "text", 1.5, true, null]) {
    const [{ doc }] = await success(db.on(Sql.query(sql`INSERT INTO v VALUES (${Sql.json(value)}) RETURNING doc`)));
    assertEquals(JSON.parse(doc as string), value);
  }
  const inner = Sql.query(sql`SELECT ${Sql.json({ a: { b: "c" } })} -> 'a' ->> 'b' AS b`);
  assertEquals(await success(db.on(inner)), [{ b: "c" }]);
  for (const value of [undefined, { a: NaN }, new Map()]) {
    assertStringIncludes((await db.error(Sql.query(sql`SELECT ${1}, ${Sql.json(value)}`))).message, "2 is not JSON");
  }
});

onBoth("lists, parts, names, counts, first rows and prepared statements work alike", async (db) => {
  assertEquals(
    (await db.run(`${TABLE}; INSERT INTO t VALUES (1), (2); INSERT INTO t VALUES (3); SELECT 1`)).changes,
    3,
  );
  assertEquals((await db.run("-- nothing yet")).changes, 0);
  const where = (condition: Sql.Query) =>
    success(db.on(Sql.query(sql`SELECT ${Sql.identifier("n")} FROM t WHERE ${condition} ORDER BY n LIMIT${2}`)));
  assertEquals(await where(sql`n IN (${[3, 1]}) AND '?' <> '$1' /* ? */`), [{ n: 1 }, { n: 3 }]);
  assertEquals(await where(sql`n IN (${[]})`), []);
  assertEquals(await where(sql`n NOT IN (${[]}) AND n > ${1} AND 'IN ()' = 'IN ' || '()'`), [{ n: 2 }, { n: 3 }]);
  const schema = z.object({ n: z.number() });
  const above = (n: number) =>
    success(db.on(Sql.queryFirst(sql`SELECT n FROM t WHERE n > ${n} ORDER BY n`, { schema })));
  assertEquals([await above(1), await above(3)], [Option.some({ n: 2 }), Option.none]);
  assertEquals(Object.keys((await db.rows('SELECT 1 AS "__proto__"'))[0]), ["__proto__"]);

  const add = await success(db.on(transaction(Sql.prepare("INSERT INTO t SELECT ? WHERE '?' <> '' -- ?"))));
  await db.on(transaction(steps(add.execute([4]), no)));
  assertEquals((await success(add.execute([5]))).changes, 1);
  assertEquals(await stored(db), [1, 2, 3, 5]);
});

onBoth("what would be lost in silence is refused, and changes nothing", async (db) => {
  await db.run(TABLE);
  for (
    const [io, cause] of [
      [Sql.query(sql`INSERT INTO t VALUES (1); SELECT 2`), "one statement"],
      [Sql.execute(sql`INSERT INTO t VALUES (${1}); SELECT 2`), "one statement"],
      [Sql.query(sql`SELECT '${1}', ${2}`), "no quotes"],
      [Sql.query(sql`SELECT 1 AS a, 2 AS a`), "two columns are named a"],
      [Sql.query(sql` ; -- nothing`), "empty"],
      [Sql.execute(raw("SELECT 1\0; DROP TABLE t")), "NUL"],
      [Sql.execute(sql`BEGIN; INSERT INTO t VALUES (1)`), "Sql.transaction"],
      [Sql.execute(sql`BEGIN; INSERT INTO t VALUES (1); SELECT * FROM missing; COMMIT`), "missing"],
      ...["COMMIT", "/* ; */ end", "ROLLBACK /* TO */"].map((end) =>
        [transaction(Sql.execute(raw(`INSERT INTO t VALUES (1); ${end}`))), "would end"] as const
      ),
      ...[undefined, NaN, new Date(NaN), "a\0b", "\ud83c", {}].map((value) =>
        [Sql.execute(sql`INSERT INTO t VALUES (${1}), (${value as never})`), "value 2 is"] as const
      ),
    ] as const
  ) assertStringIncludes((await db.error(io)).message, cause);
  await db.run("BEGIN; INSERT INTO t VALUES (7); COMMIT");
  assertEquals(await stored(db), [7]);
});

onBoth("a failure has its reason and no value, and a closed connection runs nothing", async (db) => {
  await db.run("CREATE TABLE u (name TEXT UNIQUE)");
  const twice = await db.error(Sql.execute(sql`INSERT INTO u VALUES (${"secret"}), (${"secret"})`));
  assertEquals([twice.reason, (Deno.inspect(twice) + JSON.stringify(twice)).includes("secret")], ["Constraint", false]);
  const closed = await success(Sql.withConnection(db.driver, IO.succeed));
  for (const io of [Sql.query(sql`SELECT 1`), transaction(IO.succeed(1))] as IO<unknown, unknown, Sql.Env>[]) {
    assertEquals((await db.error(IO.provide({ db: closed })(io))).reason, "Closed");
  }
});

onBoth("a transaction commits on success, and rolls back on a failure, a defect and cancellation", async (db) => {
  await db.run(TABLE);
  await success(db.on(IO.forEach([insert(1)], transaction)));
  assertEquals(await db.on(transaction(steps(insert(2), no))), Either.left("no"));
  assertEquals(await rejection(db.on(transaction(steps(insert(3), IO.promise(() => Promise.reject("bug")))))), "bug");
  await start(db.on(transaction(steps(insert(4), IO.never))))();
  await start(db.on(transaction(IO.uncancellable(steps(insert(5), IO.sleep(5))))))();
  await start(db.on(IO.uncancellable(transaction(steps(insert(6), IO.sleep(5))))))();
  assertEquals(await stored(db), [1, 6]);
});

onBoth("any nesting of transactions, side by side or in turn, keeps just what did not fail", async (db) => {
  type Plan = { fails: boolean; together: boolean; inner: readonly Plan[] };
  const { plan } = fc.letrec<{ plan: Plan }>((tie) => ({
    plan: fc.record({
      fails: fc.boolean(),
      together: fc.boolean(),
      inner: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("plan"), { maxLength: 3 })),
    }),
  }));
  await db.run(TABLE);
  await fc.assert(
    fc.asyncProperty(fc.array(plan, { maxLength: 4 }), async (plans) => {
      await db.run("DELETE FROM t");
      const expected: number[] = [];
      let next = 0;
      const build = ({ fails, together, inner }: Plan, kept: boolean): IO<unknown, unknown, Sql.Env> => {
        const [own, beside] = [next++, next++];
        if (kept && !fails) expected.push(own);
        if (kept) expected.push(beside);
        const nested = IO.all(inner.map((each) => build(each, kept && !fails)), { concurrency: together ? 3 : 1 });
        // Half of those that fail do so in the database.
        const end = !fails ? IO.succeed(0) : together ? no : insert(own);
        const body = steps(insert(own), IO.promise(() => Promise.resolve()), nested, end);
        return IO.all([IO.either(transaction(body)), insert(beside)]);
      };
      await success(db.on(IO.all(plans.map((each) => build(each, true)))));
      assertEquals(await stored(db), expected);
    }),
    { ...SEEDED, numRuns: 100 },
  );
}, 2);

onBoth("other work neither sees an open transaction nor slips into it, and can stop waiting", async (db) => {
  await db.run(TABLE);
  let inside = false;
  const cancel = start(db.on(transaction(steps(insert(1), IO.sync(() => inside = true), IO.never))));
  await until(() => inside);
  const [read, written] = [success(IO.run(db.on(Sql.query(sql`SELECT n FROM t`)))), IO.run(db.on(insert(2)))];
  await start(db.on(insert(3)))();
  await cancel();
  await success(written);
  assertEquals([await read, await stored(db)], [[], [2]]);
}, 1);

onBoth("work that is given the connection again, or is forked, stays in its transaction", async (db) => {
  await db.run(TABLE);
  const forked = pipe(IO.fork(insert(2)), IO.flatMap((future) => future.join()));
  assertEquals(await db.on(transaction(steps(db.on(insert(1)), forked, no))), Either.left("no"));
  assertEquals(await stored(db), []);
});

onBoth("a commit that fails is a failure, and is rolled back", async (db) => {
  await db.run(`${TABLE}; CREATE TABLE child (n INTEGER REFERENCES t (n) DEFERRABLE INITIALLY DEFERRED)`);
  const orphan = transaction(steps(insert(1), Sql.execute(sql`INSERT INTO child VALUES (9)`)));
  assertEquals([(await db.error(orphan)).reason, await stored(db)], ["Constraint", []]);
}, 1);

onBoth("a read-only transaction refuses writes, at any depth, and only while it lasts", async (db) => {
  await db.run(TABLE);
  const reading = <E, A>(io: IO<E, A, Sql.Env>) => transaction(io, { readOnly: true, isolation: "read committed" });
  await success(db.on(insert(1)));
  for (const write of [insert(2), transaction(insert(2), { readOnly: false }), Sql.execute(sql`DROP TABLE t`)]) {
    assert(/read-?only/.test((await db.error(reading(write))).message));
  }
  const inner = steps(IO.either(reading(insert(3))), insert(4), reading(Sql.query(sql`SELECT n FROM t`)), insert(5));
  await success(db.on(transaction(inner, { isolation: "serializable" })));
  assertEquals(await stored(db), [1, 4, 5]);
  assertThrows(() => transaction(insert(1), { isolation: "serializable; DROP TABLE t" as never }), TypeError, "one of");
}, 1);

onBoth("a driver with only the required members has transactions, and refuses their options", async (db) => {
  await db.run(TABLE);
  const on = IO.provide({ db: plain(db.db) });
  await success(on(IO.all([IO.either(transaction(steps(insert(1), no))), transaction(insert(2), {}), insert(3)])));
  assertStringIncludes((await db.error(on(transaction(insert(4), { readOnly: true })))).message, "beginWith");
  assertEquals(await stored(db), [2, 3]);
});

onBoth("a connection that wraps prepare() sees every statement", async (db) => {
  const seen: string[] = [];
  const logged: Sql.Connection = { ...db.db, prepare: (text) => (seen.push(text), db.db.prepare(text)) };
  const one = Sql.query(sql`SELECT 1 + ${1} AS n`);
  assertEquals(await success(IO.run(steps(one, one), { env: { db: logged } })), [[{ n: 2 }], [{ n: 2 }]]);
  assertEquals(seen.length, 2);
});

onBoth("cached() keeps nothing that it read in a transaction, and stalls none", async (db) => {
  await db.run(`${TABLE}; INSERT INTO t VALUES (1)`);
  const count = Sql.query(sql`SELECT count(*) AS n FROM t`);
  const undone = (work: IO<unknown, unknown, Sql.Env>) =>
    IO.either(transaction(pipe(insert(2), IO.flatMap(() => work), IO.flatMap(IO.fail))));
  const expected = [Either.left([{ n: 2 }]), [{ n: 1 }]];
  const first = IO.cached(count);
  assertEquals<unknown>(await success(db.on(steps(undone(first), first))), expected);
  const gate = Promise.withResolvers<void>();
  const joined = IO.cached(pipe(IO.promise(() => gate.promise), IO.flatMap(() => count)));
  const opening = pipe(IO.sync(gate.resolve), IO.flatMap(() => joined));
  assertEquals<unknown>(await success(db.on(IO.all([undone(opening), joined]))), expected);
}, 1);

onBoth("1,000 transactions that are cancelled at random leave no half of a transfer, and nothing open", async (db) => {
  await db.run(`CREATE TABLE accounts (id INTEGER PRIMARY KEY, coins INTEGER); CREATE TABLE t (n INTEGER);
    INSERT INTO accounts VALUES ${Array.from({ length: 16 }, (_, id) => `(${id}, 0)`)}`);
  const plans = fc.sample(fc.record({ from: fc.nat(7), to: fc.nat(7), stage: fc.nat(5), turns: fc.nat(6) }), {
    ...SEEDED,
    numRuns: 1_000,
  });
  const acknowledged: number[] = [];
  const attempt = async ({ from, to, stage, turns }: typeof plans[number], n: number) => {
    const controller = new AbortController();
    let aborting: Promise<void> | undefined;
    const abortSoon = async () => {
      for (let turn = 0; turn < turns; turn++) await new Promise((resolve) => setImmediate(resolve));
      controller.abort("stop");
    };
    const reach = (at: number) => IO.sync(() => void (at === stage && (aborting = abortSoon())));
    const add = (id: number, coins: number) =>
      Sql.execute(sql`UPDATE accounts SET coins = coins + ${coins} WHERE id = ${id}`);
    const inner = transaction(steps(reach(3), add(8 + to, 1)));
    const work = steps(
      reach(0),
      transaction(steps(reach(1), add(from, -1), reach(2), inner, reach(4), insert(n), reach(5))),
    );
    const result = await IO.run(db.on(work), { signal: controller.signal }).catch((reason) =>
      assertEquals(reason, "stop")
    );
    if (result) acknowledged.push((await success(Promise.resolve(result)), n));
    await aborting;
  };
  await success(IO.forEach(plans, (plan, n) => IO.promise(() => attempt(plan, n)), { concurrency: 8 }));

  const committed = await stored(db) as number[];
  assert(acknowledged.every((n) => committed.includes(n)) && committed.length > 0 && committed.length < 1_000);
  const balances = Array(16).fill(0);
  for (const n of committed) balances[plans[n].from]--, balances[8 + plans[n].to]++;
  assertEquals(await db.column("SELECT coins FROM accounts ORDER BY id"), balances);
});

onBoth("each statement is a span under its caller's, with no value in it", async (db) => {
  const spans = await spansOf(`${driverSource(db.location)}
    import * as Stream from "@penstock/fp/io/stream";
    const add = Sql.execute(sql\`INSERT INTO u VALUES (\${"secret"})\`);
    await IO.main(Sql.withConnection(driver, () => pipe(IO.all([
      Sql.execute(sql\`/* secret */ CREATE TABLE u (name TEXT UNIQUE DEFAULT 'secret')\`),
      Sql.transaction(add),
      IO.either(add),
      IO.using(Sql.prepare("select * FROM u WHERE name = ?"), (find) => find.query(["secret"])),
      Stream.collect(Sql.stream(sql\`SELECT name FROM u\`)),
    ], { concurrency: 1 }), IO.span("job"))));`);
  const statements = spans.filter(({ parent }) => parent === "job");
  assertEquals(
    statements.map(({ name, attributes }) => [name, attributes["db.query.text"], attributes["error.type"]]),
    [
      ["CREATE", "CREATE TABLE u (name TEXT UNIQUE DEFAULT ?)", undefined],
      ["INSERT", "INSERT INTO u VALUES (?)", undefined],
      ["INSERT", "INSERT INTO u VALUES (?)", "SqlError"],
      ["SELECT", "select * FROM u WHERE name = ?", undefined],
      ["SELECT", "SELECT name FROM u", undefined],
    ],
  );
  const { kind, attributes } = statements[2];
  assertEquals([kind, attributes["db.system.name"]], [3, db.db.system]);
  assertEquals(attributes["db.response.status_code"], db.db.system === "sqlite" ? undefined : "23505");
  // The trace of a failure quotes this test's own source, as a URL.
  assertEquals(spans.filter(({ json }) => json.replace(/data:[^ ]+/g, "").includes("secret")), []);
});

onBoth("a span has no literal of any type, in its text or in a failure, and nor has the span around it", async (db) => {
  const spans = await spansOf(`${driverSource(db.location)}
    const add = sql\`INSERT INTO v1 VALUES ('s3cret''s', 4711, -47.11e+1, TRUE, \${1})\`;
    await IO.main(Sql.withConnection(driver, () => IO.either(pipe(IO.all([
      Sql.execute(sql\`CREATE TABLE v1 (a TEXT UNIQUE, b INT, c REAL, "2 d" BOOLEAN, e INT)\`),
      Sql.execute(add),
      IO.either(Sql.query(sql\`SELECT CAST('s3cret' AS INT) 's3cret' 4711\`)),
      Sql.execute(add),
    ], { concurrency: 1 }), IO.span("job")))));`);
  assertEquals(spans.slice(0, 2).map(({ attributes }) => attributes["db.query.text"]), [
    'CREATE TABLE v1 (a TEXT UNIQUE, b INT, c REAL, "2 d" BOOLEAN, e INT)',
    "INSERT INTO v1 VALUES (?, ?, -?, ?, ?)",
  ]);
  assertStringIncludes(spans.find(({ name }) => name === "job")!.error!, "Constraint, Unique");
  // Times and ids are digits too.
  assertEquals(spans.filter(({ json }) => /s3cret|[ (]4711/.test(json.replace(/data:[^ ]+/g, ""))), []);
});

onBoth("a failure says which kind of constraint was broken", async (db) => {
  await db.run(`CREATE TABLE parent (id INTEGER PRIMARY KEY);
    CREATE TABLE c (a INTEGER NOT NULL, b INTEGER CONSTRAINT small CHECK (b < 9), u TEXT,
      p INTEGER REFERENCES parent ON DELETE RESTRICT);
    CREATE UNIQUE INDEX lowered ON c (lower(u));
    INSERT INTO parent VALUES (1); INSERT INTO c VALUES (1, 1, 'a', 1)`);
  const broken = async (text: string) => (await db.error(Sql.execute(raw(text)))).constraint;
  assertEquals(await broken("INSERT INTO c VALUES (1, 1, 'A', 1)"), { kind: "Unique", name: "lowered" });
  assertEquals(await broken("INSERT INTO c VALUES (1, 9, 'b', 1)"), { kind: "Check", name: "small" });
  assertEquals((await broken("INSERT INTO parent VALUES (1)"))?.kind, "Unique");
  assertEquals((await broken("INSERT INTO c VALUES (NULL, 1, 'b', 1)"))?.kind, "NotNull");
  assertEquals((await broken("INSERT INTO c VALUES (1, 1, 'b', 2)"))?.kind, "ForeignKey");
  assertEquals((await broken("DELETE FROM parent"))?.kind, "ForeignKey");
  assertEquals(await broken("SELECT nothing"), undefined);
  const error = await db.error(Sql.migrate([{ name: "again", up: raw("INSERT INTO parent VALUES (1)") }]));
  assertEquals(JSON.parse(JSON.stringify(error)).constraint.kind, "Unique");
});

onBoth("a value where only SQL can be meant is refused, and join() puts queries together", async (db) => {
  await db.run("CREATE TABLE p (name TEXT, age INTEGER); INSERT INTO p VALUES ('b', 2), ('a', 3), ('c', 1)");
  const parts = [sql`age > ${1}`, sql`name <> ${"c"}`];
  const select = (rest: Sql.Query) => Sql.query(sql`SELECT name FROM p ${rest}`);
  for (
    const [rest, advice] of [
      [sql`ORDER BY ${"name"}`, "Sql.identifier"],
      [sql`order by age, ${"name"} desc limit 1`, "Sql.identifier"],
      [sql`ORDER BY ${["age", "name"]}`, "Sql.identifier"],
      [sql`GROUP BY ${"name"}`, "Sql.identifier"],
      [sql`WHERE ${parts.join(" AND ")}`, "Sql.join"],
      [sql`WHERE age > 0 AND (${parts.join(" OR ")}) ORDER BY age`, "Sql.join"],
    ] as const
  ) assertStringIncludes((await db.error(select(rest))).message, advice);
  for (
    const rest of [
      sql`WHERE ${Sql.join(parts, sql` AND `)} ORDER BY ${Sql.identifier("name")}`,
      sql`WHERE ${true} AND name BETWEEN ${"a"} AND ${"b"} ORDER BY name = ${"b"}, ${"x"} || name LIMIT ${5}`,
      sql`WHERE name IN (${["a", "b"]}) OR ${"z"} = name ORDER BY CASE name WHEN ${"a"} THEN 0 ELSE 1 END`,
      sql`WHERE age > 1 ORDER BY coalesce(name, ${"x"}), (SELECT ${"x"})`,
    ]
  ) assertEquals(await success(db.on(select(rest))), [{ name: "a" }, { name: "b" }]);
  assertThrows(() => Sql.join(parts, " AND " as never), TypeError, "sql tag");
});

onBoth("transaction() takes its options first in a pipe", async (db) => {
  await db.run(TABLE);
  await success(db.on(pipe(insert(1), transaction())));
  await db.error(pipe(insert(2), transaction({ readOnly: true })));
  assertEquals(await stored(db), [1]);
  assertThrows(() => transaction({ isolation: "none" as never }), TypeError);
});

onBoth("one schema gets booleans, Dates, JSON and exact times from both databases", async (db) => {
  const [time, doc] = db.db.system === "sqlite" ? ["TEXT", "TEXT"] : ["timestamptz", "jsonb"];
  await db.run(`CREATE TABLE s (done BOOLEAN, at ${time}, exact ${time}, doc ${doc}, list ${doc}, n INTEGER)`);
  const [at, exact] = [new Date("2024-01-02T03:04:05.678Z"), "2024-01-02T03:04:05.123456Z"];
  const rows = [true, false, null].map((done) => ({ done, at, exact, doc: { a: [1] }, list: ["x"], n: 1 }));
  for (const { done, doc, list } of rows) {
    const values = [done, at, exact, Sql.json(doc), Sql.json(list), 1];
    await success(db.on(Sql.execute(sql`INSERT INTO s VALUES (${values})`)));
  }
  const schemas: Either.Schema<unknown>[] = [
    z.object({
      done: z.boolean().nullable(),
      at: z.date(),
      exact: z.iso.datetime(),
      doc: z.object({ a: z.array(z.int()) }),
      list: z.array(z.string()),
      n: z.union([z.boolean(), z.number()]),
    }),
    v.object({
      done: v.nullable(v.boolean()),
      at: v.date(),
      exact: v.string(),
      doc: v.record(v.string(), v.array(v.number())),
      list: v.array(v.string()),
      n: v.union([v.boolean(), v.number()]),
    }),
    type({
      done: "boolean|null",
      at: "Date",
      exact: "string",
      doc: { a: "number[]" },
      list: "string[]",
      n: "boolean|number",
    }),
  ];
  for (const schema of schemas) assertEquals(await success(db.on(Sql.query(sql`SELECT * FROM s`, { schema }))), rows);
  const two = await db.on(Sql.query(sql`SELECT 2 AS done`, { schema: z.object({ done: z.boolean() }) }));
  assertEquals(Either.isLeft(two) && two.left._tag, "DecodeError");
});
