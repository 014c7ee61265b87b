import { IO, Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import fc from "fast-check";
import { z } from "zod";
import { failure, journal, SEEDED, success, tempDir } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";

const { sql } = Sql;
const inMemory = <E, A>(io: IO<E, A, Sql.Env>) =>
  Sql.withConnection(
    Sql.sqlite(":memory:"),
    () => pipe(Sql.execute(sql`CREATE TABLE t (a UNIQUE, b TEXT)`), IO.flatMap(() => io)),
  );
const messageOf = async (io: IO<Sql.SqlError, unknown, Sql.Env>) => (await failure(inMemory(io), "SqlError")).message;

Deno.test("a value comes back as it went in, and text stays text", async () => {
  const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("'); DROP TABLE t; --", "?", ""));
  const big = fc.bigInt(2n ** 53n, 2n ** 63n - 1n);
  const value = fc.oneof(
    text,
    fc.maxSafeInteger(),
    big,
    fc.double({ noNaN: true }).map((n) => n + 0),
    fc.uint8Array(),
    fc.constant(null),
  );
  await fc.assert(
    fc.asyncProperty(value, async (a) => {
      assertEquals(await success(inMemory(Sql.query(sql`INSERT INTO t (a) VALUES (${a}) RETURNING a`))), [{ a }]);
    }),
    SEEDED,
  );
});

Deno.test("booleans, dates and integers are stored as one would expect, and a large row id is exact", async () => {
  const rows = Sql.query(sql`INSERT INTO t VALUES (${true}, ${1}), (${false}, ${new Date(0)}) RETURNING *`);
  assertEquals(await success(inMemory(rows)), [{ a: 1, b: "1" }, { a: 0, b: "1970-01-01T00:00:00.000Z" }]);
  const id = 2n ** 60n + 1n;
  assertEquals(await success(inMemory(Sql.execute(sql`INSERT INTO t (rowid) VALUES (${id})`))), {
    changes: 1,
    lastInsertRowid: id,
  });
});

Deno.test("what would be stored wrongly is refused, by its position", async () => {
  for (
    const value of [undefined, NaN, new Date(NaN), 2n ** 63n, "a\0b", "\ud83c", { text: "1", values: [] }, () => {}]
  ) {
    assertStringIncludes(
      await messageOf(Sql.execute(sql`INSERT INTO t VALUES (${1}, ${value as never})`)),
      "value 2 is",
    );
  }
});

Deno.test("what SQLite would pass over in silence is refused", async () => {
  for (
    const [io, cause] of [
      [Sql.query(sql`SELECT 1; SELECT 2`), "one statement"],
      [Sql.execute(sql`DELETE FROM t WHERE a = ${1}; DELETE FROM t`), "one statement"],
      [Sql.query(sql`SELECT '${1}'`), "no quotes"],
      [Sql.query(sql`SELECT ?, ${1}`), "takes 2 values"],
      [Sql.query(sql`SELECT :name`), "named placeholder"],
      [Sql.query(sql`SELECT * FROM t, t AS u`), "two columns are named a"],
      [Sql.transaction(Sql.execute(sql`DELETE FROM t; COMMIT`)), "would end"],
      [Sql.query(sql` ; -- nothing /* at all`), "empty"],
      [Sql.execute(Sql.raw("SELECT 1\0; DROP TABLE t")), "NUL"],
      [Sql.execute(sql`BEGIN`), "Sql.transaction"],
    ] as const
  ) assertStringIncludes(await messageOf(io), cause);
  assertThrows(() => Sql.query("SELECT 1" as never), TypeError, "sql tag");
  assertThrows(() => sql("SELECT 1" as never), TypeError, "template tag");
});

Deno.test("a script runs whole, with triggers and comments, and counts only its own changes", async () => {
  const migration = Sql.raw(`\uFEFF-- é; ?
    CREATE TABLE log (a); BEGIN;
    CREATE TRIGGER logged AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('é;?'); END;
    INSERT INTO t (a) VALUES (1), (2); COMMIT; CREATE INDEX i ON log (a); /* the end */`);
  const both = IO.all([Sql.execute(migration), Sql.query(sql`SELECT count(*) AS "n?" FROM log; -- ?`)], {
    concurrency: 1,
  });
  assertEquals(await success(inMemory(both)), [{ changes: 2, lastInsertRowid: 2 }, [{ "n?": 2 }]]);
});

Deno.test("each failure has its reason, from a statement or a script, and shows no value", async () => {
  for (
    const twice of [
      sql`INSERT INTO t (a) VALUES (${"secret"}), (${"secret"})`,
      sql`INSERT INTO t (a) VALUES (1); INSERT INTO t (a) VALUES (1)`,
    ]
  ) {
    const { reason, message } = await failure(inMemory(Sql.execute(twice)), "SqlError");
    assertEquals([reason, message.endsWith("UNIQUE constraint failed: t.a")], ["Constraint", true]);
  }
  const quoting = await failure(inMemory(Sql.query(sql`SELECT json_extract('{}', ${"it's secret"})`)), "SqlError");
  assert(!Deno.inspect(quoting).includes("secret"), quoting.message);
  const db = await success(Sql.withConnection(Sql.sqlite(":memory:"), IO.succeed));
  for (const io of [Sql.query(sql`SELECT 1`), Sql.transaction(IO.succeed(1))]) {
    assertEquals((await failure(IO.run(io, { env: { db } }), "SqlError")).reason, "Closed");
  }
});

Deno.test("a file that cannot be opened is named, and is left as it is", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("text"), "not a database, but precious all the same");
  const use = (path: string | URL, options = {}) =>
    Sql.withConnection(Sql.sqlite(path, options), () => Sql.execute(sql`CREATE TABLE t (a)`));
  for (
    const [io, cause] of [
      [use(dir("no/a")), dir("no/a")],
      [use(""), ":memory:"],
      [use(dir("text")), "not a database"],
      [use(dir("a"), { readOnly: true }), "Cannot open"],
    ] as const
  ) {
    assertStringIncludes((await failure(io, "SqlError")).message, cause);
  }
  await success(use(toFileUrl(dir("a b"))));
  assertEquals(dir.names(), ["a b", "text"]);
  const source = `import * as Sql from "@penstock/fp/io/sql"; await IO.main(Sql.withConnection(Sql.sqlite("${
    dir("c")
  }"), IO.succeed));`;
  assertStringIncludes((await script(source).ended).stderr, "--allow-");
});

Deno.test("rows are checked by a schema, lists and names are safe, and a statement can be run again", async () => {
  const schema = z.object({ a: z.number() });
  await success(inMemory(IO.gen(function* () {
    yield* IO.using(
      Sql.prepare("INSERT INTO t (a) VALUES (?)"),
      (insert) => IO.forEach([1, 2, "x"], (a) => insert.execute([a])),
    );
    const among = (values: number[]) => sql`SELECT ${Sql.identifier("a")} FROM t WHERE a IN (${values})`;
    assertEquals(yield* Sql.query(among([2, 1]), { schema }), [{ a: 1 }, { a: 2 }]);
    assertEquals(yield* Sql.queryFirst(among([]), { schema }), Option.none);
    const refused = yield* IO.either(Sql.query(sql`SELECT a FROM t ORDER BY a`, { schema }));
    assertStringIncludes(refused._tag === "Left" ? refused.left.message : "", "row 3");
  })));
  assertStringIncludes(
    await messageOf(Sql.query(sql`SELECT ${Sql.identifier('b" FROM t --')} FROM t`)),
    "no such column",
  );
});

Deno.test("a driver is a record of functions", async () => {
  const { log, note } = journal();
  const driver: Sql.Driver = {
    open: () =>
      IO.succeed({
        prepare: (text) =>
          IO.succeed({
            query: (values) => IO.succeed([{ text, count: values.length }]),
            execute: () => IO.succeed({ changes: 0, lastInsertRowid: 0 }),
            close: () => note("statement closed"),
          }),
        begin: () => IO.succeed({ commit: () => note("commit"), rollback: () => note("rollback") }),
        close: () => note("closed"),
      }),
  };
  assertEquals(await success(Sql.withConnection(driver, () => Sql.transaction(Sql.query(sql`SELECT ${1}`)))), [{
    text: "SELECT ?",
    count: 1,
  }]);
  assertEquals(log, ["statement closed", "commit", "closed"]);
});

Deno.test("a write with RETURNING that cannot be committed is a failure, and a blank script is none", async () => {
  await success(inMemory(IO.gen(function* () {
    yield* Sql.execute(
      sql`CREATE TABLE child (a REFERENCES t (a) DEFERRABLE INITIALLY DEFERRED); INSERT INTO t (a) VALUES (1)`,
    );
    for (const run of [Sql.execute, Sql.query] as ((query: Sql.Query) => IO<Sql.SqlError, unknown, Sql.Env>)[]) {
      assertEquals((yield* IO.either(run(sql`INSERT INTO child VALUES (9) RETURNING a`)))._tag, "Left");
    }
    for (const idle of [sql`-- nothing yet`, sql`WITH a AS (SELECT 1) SELECT * FROM a`]) {
      assertEquals((yield* Sql.execute(idle)).changes, 0);
    }
  })));
});

Deno.test("after a change of the schema, values come under their own names", async () => {
  await success(inMemory(IO.gen(function* () {
    const all = Sql.query(sql`SELECT * FROM t`);
    yield* Sql.execute(sql`INSERT INTO t VALUES (1, 'b')`);
    yield* all;
    yield* Sql.execute(sql`ALTER TABLE t ADD c DEFAULT 'c'`);
    assertEquals(yield* all, [{ a: 1, b: "b", c: "c" }]);
    yield* Sql.execute(sql`ALTER TABLE t DROP b`);
    assertEquals(yield* all, [{ a: 1, c: "c" }]);
  })));
});
