import { Option } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { success, tempDir } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";
import { sqliteDatabase } from "../../tests/_sql.ts";

const { raw, sql } = Sql;

const open = (path = ":memory:") => sqliteDatabase(path);

const FAMILY =
  `CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id REFERENCES parent ON DELETE CASCADE);
  INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1)`;

Deno.test("turning foreign keys off inside a transaction is refused, however it is spelt and sent", async () => {
  await using db = await open();
  await db.run(FAMILY);
  for (
    const pragma of [
      "PRAGMA foreign_keys = OFF",
      "pragma FOREIGN_KEYS=0",
      "/* first */ PRAGMA/**/main . \"foreign_keys\" ( 'no' )",
      "-- first\nPRAGMA [foreign_keys] = false;",
      "PRAGMA`foreign_keys`='off'",
      "EXPLAIN PRAGMA foreign_keys = OFF",
    ]
  ) {
    const prepared = await success(db.on(Sql.prepare(pragma)));
    for (
      const io of [
        Sql.transaction(Sql.execute(raw(`SELECT 1; ${pragma}; DROP TABLE parent`))),
        Sql.transaction(Sql.transaction(Sql.query(raw(pragma)))),
        Sql.transaction(Sql.queryFirst(raw(pragma))),
        Sql.transaction(prepared.execute()),
        Sql.execute(raw(`BEGIN; ${pragma}; DROP TABLE parent; COMMIT`)),
        Sql.execute(raw(`SAVEPOINT a; ${pragma}; DROP TABLE parent; RELEASE a`)),
      ]
    ) assertStringIncludes((await db.error(io)).message, "Sql.migrate");
  }
  assertEquals([await db.rows("SELECT * FROM child"), await db.rows("PRAGMA foreign_keys")], [
    [{ id: 1 }],
    [{ foreign_keys: 1 }],
  ]);
});

Deno.test("each pragma that a transaction holds back is refused in one, unless it asks for what is so", async () => {
  using dir = tempDir();
  await using db = await open(dir("a"));
  await db.run(`${FAMILY}; PRAGMA foreign_keys = OFF`);
  const inside = (pragma: string) => Sql.transaction(Sql.execute(raw(`DELETE FROM child; PRAGMA ${pragma}`)));
  for (
    const pragma of [
      "foreign_keys = ON",
      "journal_mode = WAL",
      "main.journal_mode = truncate",
      "auto_vacuum = FULL",
      "synchronous = OFF",
    ]
  ) assertStringIncludes((await db.error(inside(pragma))).message, "a transaction");
  for (
    const pragma of [
      "foreign_keys = no",
      "foreign_keys",
      "journal_mode = DELETE",
      "auto_vacuum = none",
      "user_version=3",
    ]
  ) await success(db.on(inside(pragma)));
  assertEquals(await db.rows("PRAGMA user_version"), [{ user_version: 3 }]);
  assertEquals(await db.rows("PRAGMA journal_mode = WAL"), [{ journal_mode: "wal" }]);
});

Deno.test("a statement that does no harm passes, in a transaction too, even if SQLite makes nothing of it", async () => {
  await using db = await open();
  await db.run(FAMILY);
  for (
    const text of [
      "PRAGMA legacy_file_format = OFF",
      "PRAGMA cipher_version",
      "PRAGMA foreign_key = ON",
      "PRAGMA journal_mode = WAL",
      "PRAGMA page_size = 8192",
      "EXPLAIN COMMIT",
    ]
  ) assertEquals(await success(db.on(Sql.transaction(Sql.query(raw(text))))), await db.rows(text));
});

Deno.test("a pragma acts each time that it runs, and not when it is prepared or refused. A misspelt one fails", async () => {
  await using db = await open();
  const keys = async () => (await db.rows("PRAGMA foreign_keys"))[0].foreign_keys;
  const off = await success(db.on(Sql.prepare("PRAGMA foreign_keys = OFF")));
  await db.error(Sql.query(sql`PRAGMA foreign_keys = OFF; SELECT 1`));
  await db.error(off.execute([1]));
  for (const _ of [1, 2]) {
    assertEquals(await keys(), 1);
    await success(db.on(off.execute()));
    assertEquals(await keys(), 0);
    await db.run("PRAGMA foreign_keys = ON");
  }
  assertStringIncludes((await db.error(Sql.execute(sql`PRAGMA foreign_key = OFF`))).message, "no pragma foreign_key");
  await db.run("CREATE VIRTUAL TABLE f USING fts5 (a); CREATE VIRTUAL TABLE r USING rtree (id, x, y)");
  await db.run("INSERT INTO f VALUES ('a b'); INSERT INTO r VALUES (1, 2, 3)");
  assertEquals(await db.rows("SELECT a, name FROM f('b'), pragma_table_info('f')"), [{ a: "a b", name: "a" }]);
});

Deno.test("rows have the columns of the moment, whoever changed the schema, and a write happens once", async () => {
  using dir = tempDir();
  await using db = await open(dir("a"));
  await using other = await open(dir("a"));
  const first = async (text: string) => [Option.toUndefined(await success(db.on(Sql.queryFirst(raw(text)))))];
  const inside = (text: string) => success(db.on(Sql.transaction(Sql.query(raw(text)))));
  for (const changer of [db, other]) {
    for (const read of [db.rows, first, inside]) {
      await changer.run("DROP TABLE IF EXISTS t; CREATE TABLE t (a DEFAULT 1, n DEFAULT 0)");
      for (
        const [change, more] of [
          ["SELECT 1", {}],
          ["ALTER TABLE t ADD b DEFAULT 2", { b: 2 }],
          ["ALTER TABLE t RENAME b TO c", { c: 2 }],
          ["ALTER TABLE t DROP c", {}],
        ] as const
      ) {
        await changer.run(change);
        assertEquals(await read("INSERT INTO t DEFAULT VALUES RETURNING *"), [{ a: 1, n: 0, ...more }]);
        assertEquals(await read("UPDATE t SET n = n + 1 RETURNING *"), [{ a: 1, n: 1, ...more }]);
        assertEquals(await read("SELECT t.* FROM t"), [{ a: 1, n: 1, ...more }]);
        assertEquals(await read("WITH x AS (SELECT 1) DELETE FROM t RETURNING *"), [{ a: 1, n: 1, ...more }]);
      }
    }
  }
});

Deno.test("a write with RETURNING * that cannot be committed leaves nothing, and no transaction", async () => {
  await using db = await open();
  await db.run("CREATE TABLE p (id PRIMARY KEY); CREATE TABLE c (id REFERENCES p DEFERRABLE INITIALLY DEFERRED)");
  for (const returning of ["*", "id"]) {
    const orphan = Sql.queryFirst(sql`INSERT INTO c VALUES (1) RETURNING ${raw(returning)}`);
    assertStringIncludes((await db.error(orphan)).message, "FOREIGN KEY");
  }
  assertStringIncludes(
    (await db.error(Sql.query(sql`INSERT INTO c VALUES (NULL) RETURNING *, id`))).message,
    "two columns",
  );
  assertEquals(await db.rows("SELECT * FROM c"), []);
});

Deno.test("queryFirst() reads no row after the first, and still does the whole of a write", async () => {
  await using db = await open();
  const secondFails = sql`WITH n (i) AS (VALUES ('1'), ('not JSON')) SELECT json(i) AS i FROM n`;
  assertEquals(await success(db.on(Sql.queryFirst(secondFails))), Option.some({ i: "1" }));
  await db.run("CREATE TABLE t (a)");
  assertEquals(
    await success(db.on(Sql.queryFirst(sql`INSERT INTO t VALUES (1), (2) RETURNING a`))),
    Option.some({ a: 1 }),
  );
  assertEquals(await db.rows("SELECT count(*) AS n FROM t"), [{ n: 2 }]);
});

Deno.test("VACUUM and ATTACH name the flag that they need", async () => {
  const source = `import * as Sql from "@penstock/fp/io/sql";
    for (const text of ["vacuum", "ATTACH ':memory:' AS b"]) {
      console.log((await Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.execute(Sql.raw(text)))).left.message);
    }`;
  const { stdout, stderr } = await script(source, ["--allow-read", "--allow-write"]).ended;
  assertEquals(stdout.match(/Run with -A$/gm)?.length, 2, stdout + stderr);
  await using db = await open();
  await db.run("VACUUM; ATTACH ':memory:' AS b");
});
