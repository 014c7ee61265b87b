import { Either, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { ROOT, start, success, until } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";
import {
  type Database,
  driverSource,
  onBoth,
  onPostgres,
  plain,
  postgresDatabase,
  sqliteDatabase,
} from "../../tests/_sql.ts";

const { migrate, raw, sql } = Sql;
const users = { name: "users", up: sql`CREATE TABLE users (name TEXT); INSERT INTO users VALUES ('Ada')` };
const emails = { name: "emails", up: Sql.execute(sql`ALTER TABLE users ADD email TEXT`) };
const bob = { name: "bob", up: sql`INSERT INTO users (name) VALUES (${"Bob"})` };
const recorded = (db: Pick<Database, "column">) => db.column("SELECT name FROM penstock_migrations ORDER BY id");

onBoth(
  "migrate() applies what is new, in order and once, also through a driver with only the required members",
  async (db) => {
    assertEquals(await db.on(migrate([])), Either.right([]));
    assertEquals(await db.on(migrate([users])), Either.right(["users"]));
    assertEquals(
      await IO.run(migrate([users, emails, bob]), { env: { db: plain(db.db) } }),
      Either.right(["emails", "bob"]),
    );
    assertEquals(await db.on(migrate([users, emails, bob])), Either.right([]));
    assertEquals(await db.rows("SELECT * FROM users"), [{ name: "Ada", email: null }, { name: "Bob", email: null }]);
  },
  1,
);

onBoth("a list that disagrees with the record changes nothing, and a bad list throws", async (db) => {
  await success(db.on(migrate([users, emails])));
  for (const list of [[], [users], [emails, users], [users, bob, emails], [{ ...users, name: "Users" }, emails, bob]]) {
    assertMatch(
      (await db.error(migrate(list))).message,
      /the database has "(users|emails)" as number [12], and the list/,
    );
  }
  assertStringIncludes((await db.error(Sql.transaction(migrate([users, emails, bob])))).message, "outside");
  assertEquals([await recorded(db), await db.column("SELECT name FROM users")], [["users", "emails"], ["Ada"]]);
  const forgetting = { name: "forget", up: sql`DELETE FROM penstock_migrations` };
  assertStringIncludes((await db.error(migrate([users, emails, forgetting, bob]))).message, "is missing");
  assertThrows(() => migrate([users, users]), TypeError, "Two migrations");
  assertThrows(() => migrate([{ ...users, name: "" }]), TypeError, "no name");
  assertThrows(() => migrate([{ name: "a", up: "SELECT 1" as never }]), TypeError, "sql tag");
});

onBoth("a migration that fails or is cancelled is taken back whole, and those before it stay", async (db) => {
  const half = (rest: IO<unknown, unknown, Sql.Env>) =>
    migrate([users, { name: "half", up: pipe(emails.up, IO.flatMap(() => rest)) }, bob]);
  assertStringIncludes((await db.error(half(Sql.execute(sql`DROP TABLE missing`)))).message, 'migration "half"');
  assertEquals(await db.on(half(IO.fail("own"))), Either.left("own"));
  let isInside = false;
  const cancel = start(db.on(half(pipe(IO.sync(() => isInside = true), IO.flatMap(() => IO.never)))));
  await until(() => isInside);
  await cancel();
  assertEquals([await recorded(db), await db.rows("SELECT * FROM users")], [["users"], [{ name: "Ada" }]]);
  if (db.db.system === "sqlite") assertEquals(await db.column("PRAGMA foreign_keys"), [1]);
}, 1);

onBoth("processes that start together apply each once, and a kill -9 leaves one not begun", async (db) => {
  const source = (wait: string) =>
    `${driverSource(db.location)}
    await IO.main(Sql.withConnection(driver, IO.fn(function* () {
      const add = (n) => ({ name: "add " + n, up: IO.gen(function* () {
        yield* Sql.execute(sql\`INSERT INTO t VALUES (\${n})\`);
        console.log("in", n);
        yield* ${wait};
      }) });
      yield* Sql.migrate([{ name: "t", up: sql\`CREATE TABLE t (n INTEGER)\` }, ...[1, 2, 3, 4].map(add)]);
    })));`;
  await using killed = script(source("IO.sleep(n === 2 ? 600_000 : 0)"), ["-A"]);
  await killed.prints("in 2");
  const others = [1, 2, 3].map(() => script(source("IO.sleep(20)"), ["-A"]).ended);
  killed.kill("SIGKILL");
  const ended = await Promise.all(others);
  assertEquals(ended.map(({ code, stderr }) => [code, stderr]), Array(3).fill([0, ""]));
  assertEquals(ended.flatMap(({ stdout }) => stdout.match(/\d/g) ?? []).sort(), ["2", "3", "4"]);
  assertEquals(await db.column("SELECT n FROM t ORDER BY n"), [1, 2, 3, 4]);
});

onBoth("connections that start together on an empty database apply each once", async (db) => {
  const slow = { name: "slow", up: IO.sleep(20) };
  const driver = db.db.system === "sqlite" ? Sql.sqlite(db.location, { busyTimeout: 0 }) : db.driver;
  const one = Sql.withConnection(driver, () => migrate([users, slow, bob]));
  assertEquals((await success(IO.all([one, one, one, one]))).flat().sort(), ["bob", "slow", "users"]);
});

// Users store this form. The file is never edited: a new form gets a new file, and the old one must still open.
onBoth("the stored form of the record opens, and is the one that is written", async (db) => {
  const RECORD = "SELECT * FROM penstock_migrations ORDER BY id";
  const form = async () =>
    (await db.rows(RECORD)).map((row) => ({ ...row, applied_at: String(row.applied_at).replace(/\d/g, "0") }));
  await success(db.on(migrate([users, emails])));
  const written = await form();
  await db.run(`DROP TABLE penstock_migrations; ${Deno.readTextFileSync(`${ROOT}tests/stored/migrations_v1.sql`)}`);
  assertEquals(await form(), written);
  assertEquals(await db.on(migrate([users, emails, bob])), Either.right(["bob"]));
});

const family = {
  name: "family",
  up: sql`CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id REFERENCES parent ON DELETE CASCADE);
    INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (1), (2)`,
};
const REBUILD = `CREATE TABLE next (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO next (id) SELECT id FROM parent;
  DROP TABLE parent; ALTER TABLE next RENAME TO parent`;

Deno.test("SQLite: rebuilding a table keeps its children, with the usual pragmas or none, on any driver", async () => {
  for (const wrap of [plain, (db: Sql.Connection) => db]) {
    await using db = await sqliteDatabase(":memory:");
    const usual = raw(`PRAGMA foreign_keys = OFF; ${REBUILD}; PRAGMA foreign_key_check; PRAGMA foreign_keys = ON`);
    const list = [family, { name: "bare", up: raw(REBUILD) }, { name: "usual", up: usual }];
    await success(IO.run(migrate(list), { env: { db: wrap(db.db) } }));
    assertEquals(await db.column("SELECT id FROM child"), [1, 2]);
    await db.run("DELETE FROM parent WHERE id = 1");
    assertEquals(await db.column("SELECT id FROM child"), [2]);
    await db.error(Sql.transaction(Sql.execute(sql`PRAGMA foreign_keys = OFF`)));
  }
});

Deno.test("SQLite: a migration that leaves an orphan is refused, and no other statement runs without foreign keys", async () => {
  await using db = await sqliteDatabase(":memory:");
  await success(db.on(migrate([family])));
  const { reason, message } = await db.error(migrate([family, { name: "orphans", up: sql`DELETE FROM parent` }]));
  assertEquals([reason, await db.column("SELECT id FROM parent")], ["Constraint", [1, 2]]);
  assertStringIncludes(message, '"child" refers to a row that "parent"');
  const keys = new Set();
  const watch = pipe(
    Sql.query(sql`PRAGMA foreign_keys`),
    IO.map(([row]) => keys.add(row.foreign_keys)),
    IO.repeat({ every: 1 }),
  );
  await success(db.on(IO.race([watch, migrate([family, ...["a", "b"].map((name) => ({ name, up: IO.sleep(5) }))])])));
  assertEquals(keys, new Set([1]));
});

onPostgres("migrations hold under a strict default isolation, and leave the search path as it was", async () => {
  await using db = await postgresDatabase({
    onConnect: (client: { query(text: string): unknown }) =>
      client.query("SET default_transaction_isolation = serializable"),
  });
  const list = migrate([{ name: "dump", up: sql`SELECT set_config('search_path', '', false), pg_sleep(0.05)` }, users]);
  assertEquals((await success(db.on(IO.all([list, list, list])))).flat().sort(), ["dump", "users"]);
  assertEquals(await recorded(db), ["dump", "users"]);
});

onPostgres("what a migration sets does not stay on its connection, and what was set before does", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await db.run("SET lock_timeout = '9s'");
  const settings = () => db.rows("SELECT current_user, name, setting FROM pg_settings");
  const before = await settings();
  const up = sql`SET lock_timeout = 0; SET row_security = off; SET session_replication_role = replica;
    SET ROLE pg_monitor`;
  await success(db.on(migrate([{ name: "dump", up }])));
  assertEquals(await settings(), before);
});

onPostgres("no migration is applied again once another schema comes first in the search path", async () => {
  await using db = await postgresDatabase({ max: 1 });
  const [own] = await db.column("SELECT current_schema()");
  await db.run(`SET search_path = ${own}_a, ${own}_b, ${own}`);
  const list = migrate([users, { name: "schema", up: Sql.raw(`CREATE SCHEMA IF NOT EXISTS ${own}_b`) }, emails]);
  assertEquals([await db.on(list), await db.on(list)], [Either.right(["users", "schema", "emails"]), Either.right([])]);
  await db.run(`CREATE SCHEMA ${own}_a`);
  assertStringIncludes((await db.error(list)).message, `penstock_migrations is in "${own}_b"`);
  await db.run("CREATE TABLE penstock_migrations (LIKE penstock_migrations INCLUDING ALL)");
  assertEquals(await db.on(migrate([users])), Either.right(["users"]));
  await db.run(`DROP SCHEMA ${own}_a, ${own}_b CASCADE`);
});

onBoth("rival processes apply a migration outside a transaction once, and record it afterwards", async (db) => {
  const outside = db.db.system === "sqlite" ? "VACUUM" : "CREATE INDEX CONCURRENTLY by_n ON t (n)";
  const source = `${driverSource(db.location)}
    await IO.main(Sql.withConnection(driver, () => Sql.migrate([
      { name: "t", up: sql\`CREATE TABLE t (n INTEGER)\` },
      { name: "outside", transaction: false, up: IO.gen(function* () {
        console.log((yield* Sql.query(sql\`SELECT name FROM penstock_migrations\`)).length);
        yield* IO.sleep(300);
        yield* Sql.execute(sql\`${outside}\`);
      }) },
      { name: "after", up: sql\`INSERT INTO t VALUES (1)\` },
    ])));`;
  const ended = await Promise.all([1, 2, 3].map(() => script(source, ["-A"]).ended));
  assertEquals(ended.map(({ code, stderr }) => [code, stderr]), Array(3).fill([0, ""]));
  assertEquals(ended.map(({ stdout }) => stdout).join(""), "1\n");
  assertEquals([await recorded(db), await db.column("SELECT n FROM t")], [["t", "outside", "after"], [1]]);
});

onBoth("a migration outside a transaction that fails is not recorded, and runs again", async (db) => {
  const outside = (up: Sql.Query) => migrate([users, { name: "outside", transaction: false, up }]);
  assertStringIncludes((await db.error(outside(sql`VACUUM nothing`))).message, 'migration "outside"');
  assertEquals(await recorded(db), ["users"]);
  assertEquals(await success(db.on(outside(sql`VACUUM`))), ["outside"]);
});

onPostgres("a migration outside a transaction is refused at once on a pool of one", async () => {
  await using db = await postgresDatabase({ max: 1 });
  const { message } = await db.error(migrate([{ name: "tidy", transaction: false, up: sql`VACUUM` }]));
  assertStringIncludes(message, "a max of 2");
});

onPostgres("a rival waits for a migration whatever the server's timeouts are", async () => {
  await using db = await postgresDatabase();
  const [{ name }] = (await db.observer.query("SELECT current_database() AS name")).rows;
  for (const setting of ["statement_timeout", "lock_timeout"]) {
    await db.observer.query(`ALTER DATABASE ${name} SET ${setting} = 700`);
  }
  const list = migrate([{ name: "slow", up: IO.sleep(1_000) }]);
  assertEquals((await success(db.on(IO.all([list, list])))).flat(), ["slow"]);
});

onPostgres("a mistake far down in a migration is quoted with its line, and the server's hint", async () => {
  await using db = await postgresDatabase();
  const text = `CREATE TABLE t (name TEXT); -- 🌊\n${"SELECT '🌊🌊🌊';\n".repeat(39)}SELECT nme FROM t;\nSELECT 1`;
  assertMatch(
    (await db.error(migrate([{ name: "long", up: raw(text) }]))).message,
    /line 41, "SELECT nme FROM t;": column "nme" does not exist\. Hint: Perhaps .*"t\.name"/,
  );
  const streamed = Stream.collect(Sql.stream(raw("SELECT\nnme,\n1,\n2")));
  assertStringIncludes((await db.error(streamed)).message, 'line 2, "nme,"');
});
