// PostgreSQL as it is run: behind a pooler or a tunnel, with wrappers, timeouts and failovers.

import { IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import net from "node:net";
import { failure, start, success, until } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";
import { driverSource, numbers, onPostgres, pg, postgresDatabase, TEST_POOLER } from "../../tests/_sql.ts";

const { sql, transaction } = Sql;
const insert = (n: number) => Sql.execute(sql`INSERT INTO t VALUES (${n})`);
const count = Stream.reduce(0, (seen: number) => seen + 1);

/** As many connections as the pooler of `scripts/postgres.sh` has to a database. */
const POOLER_SIZE = 4;

onPostgres("processes that stream, write, cancel and migrate at once each see only their own rows", async () => {
  await using db = await postgresDatabase();
  const source = (owner: number) =>
    `${driverSource(db.location).replace("allowExitOnIdle", `max: ${[2, 2, 10][owner % 3]}, allowExitOnIdle`)}
    import * as Stream from "@penstock/fp/io/stream";
    const round = IO.fn(function* (round) {
      let next = 1;
      const rows = Stream.forEach(({ owner, n }) => {
        if (owner !== ${owner} || n !== next++) throw new Error("another's row: " + [owner, n]);
        return n % 1000 === 1 && Sql.execute(sql\`INSERT INTO seen VALUES (${owner}, \${round})\`);
      })(Sql.stream(sql\`SELECT \${${owner}}::int AS owner, n FROM generate_series(1, 3000) AS n\`));
      const cut = pipe(Sql.query(sql\`SELECT pg_sleep(2)\`), IO.timeout(20), IO.either);
      yield* IO.all([rows, cut]);
      if (next !== 3001) throw new Error("rows are missing");
    });
    await IO.main(Sql.withConnection(driver, IO.fn(function* () {
      yield* Sql.migrate([
        { name: "seen", up: sql\`CREATE TABLE seen (owner INT, round INT)\` },
        { name: "index", transaction: false, up: sql\`CREATE INDEX CONCURRENTLY ON seen (owner)\` },
      ]);
      yield* IO.forEach(Array(6).keys(), round, { concurrency: 3 });
    })));`;
  const owners = [1, 2, 3, 4];
  const ended = await Promise.all(owners.map((owner) => script(source(owner), ["-A"]).ended));
  assertEquals(ended.map(({ code, stderr }) => [code, stderr]), Array(4).fill([0, ""]));
  await until(async () => (await db.activity()).length === 0);
  assertEquals(
    await db.rows("SELECT owner, count(*) AS n FROM seen GROUP BY owner ORDER BY owner"),
    owners.map((owner) => ({ owner, n: 18 })),
  );
});

onPostgres("streams that hold all of a pooler's connections make way for their consumers' statements", async () => {
  await using db = await postgresDatabase({ max: 20 });
  let started = 0;
  const allStarted = IO.promise(() => (started++, until(() => started >= POOLER_SIZE)));
  const use = ({ n }: Sql.Row) => n === 1 && pipe(allStarted, IO.flatMap(() => Sql.query(sql`SELECT 1`)));
  const stream = pipe(Sql.stream(numbers(5_000)), Stream.tap(use), count);
  const counts = await success(db.on(IO.all(Array.from({ length: POOLER_SIZE }, () => stream))));
  assertEquals(counts, Array(POOLER_SIZE).fill(5_000));
});

onPostgres(
  "a stream's consumer may be slower than idle_in_transaction_session_timeout, and alter its table",
  async () => {
    await using db = await postgresDatabase({ max: 2 });
    const [{ name }] = (await db.observer.query("SELECT current_database() AS name")).rows;
    await db.observer.query(`CREATE TABLE t AS ${numbers(100).text}`);
    await db.observer.query(`ALTER DATABASE ${name} SET idle_in_transaction_session_timeout = 50`);
    const use = ({ n }: Sql.Row) => n === 1 ? IO.sleep(200) : n === 20 && Sql.execute(sql`TRUNCATE t`);
    assertEquals(await success(db.on(pipe(Sql.stream(sql`SELECT n FROM t`), Stream.tap(use), count))), 100);
  },
);

Deno.test(
  "PostgreSQL: a write that times out in the pooler's queue is never run",
  { ignore: !TEST_POOLER },
  async () => {
    await using db = await postgresDatabase({ max: 10 });
    await db.run("CREATE TABLE t (n INT)");
    const holder = transaction(IO.sleep(2_000));
    const holding = IO.run(db.on(IO.all(Array.from({ length: POOLER_SIZE }, () => holder))));
    await until(async () => (await db.activity()).length === POOLER_SIZE);
    for (const write of [insert(1), transaction(insert(2))]) {
      await failure(
        db.on(pipe(write, IO.timeout(100))),
        "TimeoutError",
      );
    }
    await success(holding);
    assertEquals(await db.column("SELECT n FROM t"), []);
  },
);

onPostgres("a request to cancel goes the way of the pool's own connections", async () => {
  await using db = await postgresDatabase();
  await db.run("CREATE TABLE t (n INT)");
  const url = new URL(db.location);
  const closedPort = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  closedPort.close();
  class Tunnel extends net.Socket {
    override connect(): this {
      return super.connect(Number(url.port), url.hostname);
    }
  }
  const connectionString = Object.assign(new URL(url), { port: closedPort.addr.port }).href;
  const pool = new pg.Pool({ connectionString, stream: () => new Tunnel() });
  const slow = Sql.execute(sql`INSERT INTO t SELECT 1 FROM pg_sleep(600)`);
  const cancel = start(Sql.withConnection(Sql.postgres(pool), () => slow));
  await until(async () => (await db.activity())[0]?.wait_event === "PgSleep");
  await cancel();
  await until(async () => (await db.activity()).length === 0);
  await endAndWait(pool);
});

/** `pool.end()` does not wait for its sockets. */
async function endAndWait(pool: InstanceType<typeof pg.Pool>) {
  await pool.end();
  await IO.sleep(50);
}

onPostgres("a wrapper that spreads a query's config, as instrumentation does, changes no value", async () => {
  await using db = await postgresDatabase();
  db.pool.on("connect", (client: { query(config: unknown, ...rest: unknown[]): unknown }) => {
    const query = client.query.bind(client);
    client.query = (config, ...rest) => query(typeof config === "string" ? config : { ...config as object }, ...rest);
  });
  assertEquals(await db.rows("SELECT 7 AS a, 'a' AS b, true AS c"), [{ a: 7, b: "a", c: 1 }]);
});

onPostgres("after a failover, the connections that only read are all dropped at the first refusal", async () => {
  await using db = await postgresDatabase();
  await db.run("CREATE TABLE t (n INT)");
  // Each connection that is open now stands for one to the old primary. A pooler's own are its to drop.
  const pool = new pg.Pool({ connectionString: db.direct, max: 3 });
  const env = { db: await success(Sql.postgres(pool).open()) };
  const demote = Sql.execute(sql`SET default_transaction_read_only = on; SELECT pg_sleep(0.2)`);
  await success(IO.run(IO.all([demote, demote, demote]), { env }));
  assertEquals((await failure(IO.run(insert(1), { env }), "SqlError")).sqlState, "25006");
  await success(IO.run(IO.all([insert(2), insert(3), insert(4)]), { env }));
  // A transaction that is meant to refuse writes is no sign of a failover.
  const before = pool.totalCount;
  await failure(IO.run(transaction(insert(5), { readOnly: true }), { env }), "SqlError");
  assertEquals([pool.totalCount, await db.column("SELECT n FROM t ORDER BY n")], [before, [2, 3, 4]]);
  await endAndWait(pool);
});

onPostgres("an ERROR about another connection, as of dblink, fails only its own statement", async () => {
  await using db = await postgresDatabase();
  await db.run("CREATE TABLE t (n INT); CREATE EXTENSION dblink");
  const remote = transaction(Sql.query(sql`SELECT dblink_connect('host=/nonexistent')`));
  const [, refused] = await success(
    db.on(transaction(IO.all([insert(1), IO.either(remote), insert(2)], { concurrency: 1 }))),
  );
  assertEquals(refused._tag === "Left" && [refused.left.sqlState, refused.left.reason], ["08001", "Other"]);
  assertEquals(await db.column("SELECT n FROM t ORDER BY n"), [1, 2]);
});

onPostgres("statements that wait for a pool which is ended fail as Closed", async () => {
  await using db = await postgresDatabase({ max: 1 });
  const cancel = start(db.on(transaction(IO.never)));
  await until(async () => (await db.activity()).length === 1);
  const waiting = db.error(Sql.query(sql`SELECT 1`));
  const ended = db.pool.end();
  assertEquals((await waiting).reason, "Closed");
  await cancel();
  await ended;
});

onPostgres("a write whose rows cannot be read says that it ran", async () => {
  await using db = await postgresDatabase();
  await db.run("CREATE TABLE t (n INT); INSERT INTO t VALUES (1)");
  const { message } = await db.error(Sql.query(sql`UPDATE t SET n = 2 RETURNING n, *`));
  assertStringIncludes(message, 'Ran "UPDATE t SET n = 2 RETURNING n, *", but cannot read its rows: two columns');
  assertEquals(await db.column("SELECT n FROM t"), [2]);
});
