// What only PostgreSQL does. The rest is in contract_test.ts.

import { Either, File, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import net from "node:net";
import process from "node:process";
import { z } from "zod";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, ROOT, SEEDED, start, success, tempDir, until } from "../../tests/_helpers.ts";
import { script, spawn } from "../../tests/_process.ts";
import {
  driverSource,
  IS_OLDEST_PG,
  numbers,
  onPostgres,
  pg,
  postgresDatabase,
  TEST_POSTGRES,
} from "../../tests/_sql.ts";

type Database = Awaited<ReturnType<typeof postgresDatabase>>;

const { raw, sql, transaction } = Sql;
const insert = (n: number) => Sql.execute(sql`INSERT INTO t VALUES (${n})`);
const steps = <E>(...ios: IO<E, unknown, Sql.Env>[]) => IO.all(ios, { concurrency: 1 });
const TABLE = "CREATE TABLE t (n INTEGER UNIQUE)";
const forever = Sql.query(sql`SELECT pg_sleep(600)`);
const natural = { schema: z.record(z.string(), z.unknown()) };

const asleep = (db: Database, count = 1) =>
  until(async () => (await db.activity()).filter(({ wait_event }) => wait_event === "PgSleep").length === count);

async function terminate(db: Database) {
  for (const { pid } of await db.activity()) await db.observer.query("SELECT pg_terminate_backend($1)", [pid]);
}

/** A transaction that keeps its connection until it is cancelled. */
async function holding(db: Database) {
  let isInside = false;
  const cancel = start(db.on(transaction(steps(IO.sync(() => isInside = true), IO.never))));
  await until(() => isInside);
  return cancel;
}

Deno.test("postgres() takes a pool, and a server that is not there is a failure with no password in it", async () => {
  for (const other of [undefined, "postgres://a", new pg.Client()]) {
    assertThrows(() => Sql.postgres(other as never), TypeError, "Pool");
  }
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  for (const [port, reason] of [[listener.addr.port, "Closed"], ["port", "Other"]]) {
    const pool = new pg.Pool({ connectionString: `postgres://user:secret@127.0.0.1:${port}/db` });
    const error = await failure(Sql.withConnection(Sql.postgres(pool), () => transaction(insert(1))), "SqlError");
    assertEquals([error.reason, Deno.inspect(error).includes("secret")], [reason, false]);
    await pool.end();
  }
});

onPostgres("after a failure that the work caught, the transaction fails, unless a nested one had it", async () => {
  await using db = await postgresDatabase();
  await db.run(TABLE);
  const caught = steps(insert(1), IO.either(insert(1)));
  for (const work of [caught, steps(caught, insert(2)), transaction(caught)]) {
    const { message, sqlState } = await db.error(transaction(work));
    assertEquals([sqlState, message.includes("Sql.transaction of its own")], ["25P02", true]);
  }
  await success(
    db.on(transaction(steps(insert(3), IO.either(transaction(insert(3))), IO.either(transaction(caught))))),
  );
  assertEquals(await db.column("SELECT n FROM t"), [3]);
});

onPostgres("statements run side by side, and cancelling stops each on the server", async () => {
  await using db = await postgresDatabase();
  const cancel = start(db.on(IO.all([forever, forever, transaction(forever), transaction(transaction(forever))])));
  await asleep(db, 4);
  await cancel();
  assertEquals([db.pool.idleCount, await db.activity()], [4, []]);
});

onPostgres("a cancellation never hits the next statement, however soon or late it comes", async () => {
  await using db = await postgresDatabase({ max: 1 });
  const next = "SELECT pg_backend_pid(), pg_sleep(0.005)";
  const pid = await db.column(next);
  for (let round = 0; round < 40; round++) {
    const cancel = start(db.on(round % 4 === 0 ? forever : Sql.query(sql`SELECT 1`)));
    while (db.pool.idleCount > 0) await new Promise((resolve) => process.nextTick(resolve));
    await Promise.resolve();
    assertEquals((await Promise.all([cancel(), db.column(next)]))[1], pid);
  }
});

onPostgres("a nested transaction that is cancelled leaves the outer one whole", async () => {
  await using db = await postgresDatabase();
  await db.run(TABLE);
  const cut = IO.race([transaction(steps(insert(2), forever)), IO.promise(() => asleep(db))]);
  await success(db.on(transaction(steps(insert(1), cut, insert(3)))));
  assertEquals(await db.column("SELECT n FROM t ORDER BY n"), [1, 3]);
});

onPostgres("a wait for a full pool can be cancelled, and what comes late is handed back", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await db.run(TABLE);
  const cancel = await holding(db);
  const streaming = Stream.collect(Sql.stream(sql`SELECT 1`));
  for (const work of [insert(1), transaction(insert(1)), streaming] as IO<unknown, unknown, Sql.Env>[]) {
    const late = pipe(Sql.withConnection(db.driver, () => work), IO.timeout(5));
    await failure(late as IO<IO.TimeoutError, unknown>, "TimeoutError");
  }
  assertEquals(db.pool.waitingCount, 1);
  await cancel();
  assertEquals([await db.column("SELECT n FROM t"), db.pool.idleCount], [[], 1]);
});

onPostgres(
  "work that runs one statement after another starves nobody, and lets the pool retire its clients",
  async () => {
    await using db = await postgresDatabase({ max: 2, maxUses: 2 });
    let retired = 0;
    db.pool.on("remove", () => retired++);
    const busy = IO.gen(function* () {
      for (;;) yield* Sql.query(sql`SELECT 1`);
    });
    const stop = start(db.on(IO.all([busy, busy])));
    await until(() => retired > 2);
    assertEquals([await db.column("SELECT 1"), (await db.pool.query("SELECT 2 AS n")).rows], [[1], [{ n: 2 }]]);
    await stop();
  },
);

onPostgres("a transaction that waits for a statement outside it, on a full pool, fails in the end", async () => {
  await using db = await postgresDatabase({ max: 1, idleTimeoutMillis: 0 });
  const cancel = await holding(db);
  {
    using clock = fakeClock();
    const waiting = db.error(Sql.query(sql`SELECT 1`));
    await clock.tick(30_000);
    const { reason, message } = await waiting;
    assertEquals([reason, message.includes("yield*")], ["Busy", true]);
  }
  await cancel();
});

onPostgres("the pool's own timeouts are failures, and leave nothing running", async () => {
  await using db = await postgresDatabase({ max: 1 });
  const cancel = await holding(db);
  db.pool.options.connectionTimeoutMillis = 10;
  assertEquals((await db.error(forever)).reason, "Busy");
  db.pool.options.connectionTimeoutMillis = 0;
  await cancel();
  await using impatient = await postgresDatabase({ query_timeout: 500 });
  assertStringIncludes((await impatient.error(forever)).message, "timeout");
});

onPostgres("COMMIT is not cut short by cancellation, and says so if its outcome is not known", async () => {
  await using db = await postgresDatabase();
  await db.run(`${TABLE};
    CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql
      AS $$ BEGIN PERFORM pg_advisory_xact_lock(hashtext(current_schema())); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER slow AFTER INSERT ON t INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION slow()`);
  const [schema] = await db.column("SELECT current_schema()");
  const committing = () => until(async () => (await db.activity())[0]?.wait_event === "advisory");
  await db.observer.query("SELECT pg_advisory_lock(hashtext($1))", [schema]);
  const lost = db.error(transaction(insert(1)));
  await committing();
  await terminate(db);
  assertEquals([(await lost).reason, (await lost).message.includes("may or may not")], ["Closed", true]);
  const cancel = start(db.on(transaction(insert(2))));
  await until(async () => (await db.activity()).length === 1 && (await db.activity())[0].query === "COMMIT");
  await Promise.all([cancel(), db.observer.query("SELECT pg_advisory_unlock_all()")]);
  assertEquals(await db.column("SELECT n FROM t"), [2]);
});

onPostgres("if the network goes silent, cancelling still ends, and the connection is dropped", async () => {
  await using db = await postgresDatabase();
  const url = new URL(db.location);
  const port = Number(url.port);
  let isSilent = false;
  const sockets: net.Socket[] = [];
  const relay = net.createServer((near) => {
    const far = net.connect(port, url.hostname);
    for (const [from, to] of [[near, far], [far, near]]) {
      sockets.push(from.on("error", () => {}).on("data", (data) => isSilent || to.write(data)));
    }
  });
  await new Promise<void>((resolve) => relay.listen(0, "127.0.0.1", resolve));
  const through = Object.assign(new URL(url), {
    hostname: "127.0.0.1",
    port: (relay.address() as net.AddressInfo).port,
  });
  const pool = new pg.Pool({ connectionString: through.href });
  let inside = 0;
  const arrive = IO.promise(() => (inside++, until(() => isSilent)));
  const cancel = start(Sql.withConnection(Sql.postgres(pool), () =>
    IO.all([
      transaction(steps(arrive, forever)),
      transaction(steps(arrive, IO.never)),
      pipe(Sql.stream(numbers(1e6)), Stream.take(1), Stream.forEach(() => arrive)),
    ])));
  await until(() => inside === 3);
  isSilent = true;
  await IO.sleep(20);
  await cancel();
  assertEquals(pool.totalCount, 0);
  await pool.end();
  for (const socket of sockets) socket.destroy();
  await new Promise((resolve) => relay.close(resolve));
});

const hasServer = TEST_POSTGRES !== undefined && await success(File.exists("/usr/lib/postgresql"));

Deno.test(
  "PostgreSQL: a restart is a failure for all work under way, and the next works",
  { ignore: !hasServer },
  async () => {
    using dir = tempDir();
    async function server(command: string) {
      const { code, stdout, stderr } = await spawn(`${ROOT}scripts/postgres.sh`, [command, dir.path]).ended;
      assertEquals(code, 0, stderr);
      return stdout.trim();
    }
    await using _ = { [Symbol.asyncDispose]: async () => void await server("stop") };
    await using db = await postgresDatabase({ max: 6 }, await server("start"));
    await db.run(TABLE);
    await Promise.all(Array.from({ length: 6 }, () => db.rows("SELECT pg_sleep(0.01)")));
    const restarted = Promise.withResolvers<void>();
    let waiting = 0;
    const pause = IO.promise(() => (waiting++, restarted.promise));
    const failing = [
      forever,
      transaction(steps(insert(1), pause)),
      transaction(steps(insert(2), IO.either(transaction(pause)))),
      pipe(Sql.stream(numbers(1e6)), Stream.forEach(() => pause)),
    ].map(db.error);
    await until(() => waiting === 3);
    await asleep(db);
    await server("restart");
    restarted.resolve();
    assertEquals((await Promise.all(failing)).map(({ reason }) => reason), Array(4).fill("Closed"));
    await success(db.on(transaction(insert(3))));
    assertEquals(await db.column("SELECT n FROM t"), [3]);
  },
);

onPostgres("a client that other code left inside a transaction is not used", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await db.run(TABLE);
  await db.pool.query("BEGIN");
  await success(db.on(insert(1)));
  await db.pool.query("ROLLBACK");
  assertEquals(await db.column("SELECT n FROM t"), [1]);
});

onPostgres("a conflict is Busy, so that a retry mends it, and an inner transaction cannot be stricter", async () => {
  await using db = await postgresDatabase();
  await db.run(`${TABLE}; INSERT INTO t VALUES (0)`);
  const [states, bothRead] = [[] as unknown[], Promise.withResolvers<void>()];
  let reads = 0;
  const increment = IO.gen(function* () {
    const [{ n }] = yield* Sql.query(sql`SELECT n FROM t`);
    if (++reads === 2) bothRead.resolve();
    yield* IO.promise(() => bothRead.promise);
    yield* Sql.execute(sql`UPDATE t SET n = ${Number(n) + 1}`);
  });
  const safely = pipe(
    transaction(increment, { isolation: "repeatable read" }),
    IO.retry({ while: ({ reason, sqlState }) => states.push(sqlState) > 0 && reason === "Busy" }),
  );
  await success(db.on(IO.all([safely, safely])));
  assertEquals([await db.column("SELECT n FROM t"), states], [[2], ["40001"]]);
  const stricter = transaction(transaction(increment, { isolation: "serializable" }));
  assertStringIncludes((await db.error(stricter)).message, "inside one that is read committed");
});

onPostgres("a ? may be an operator, quotes of every kind hide what is in them, and limits are named", async () => {
  await using db = await postgresDatabase();
  const doc = Sql.json({ a: 1 });
  const has = sql`SELECT ${doc} ? ${"a"} AS one, ${doc} ?| array['b'] AS any, ${doc} @> ${doc} AS all`;
  assertEquals(await success(db.on(Sql.query(has))), [{ one: 1, any: 0, all: 1 }]);
  const prepared = (text: string, value: string) =>
    success(db.on(IO.using(Sql.prepare(text), (it) => it.query([value]))));
  assertEquals(await prepared(`SELECT '{"a": 1}'::jsonb ? $1 AS a`, "a"), [{ a: 1 }]);
  assertEquals(
    await prepared(`SELECT E'\\'?;' || $x$?;$$'$x$ || '\\' /* /* ? */ ; */ || ? AS "?$1"`, "!"),
    [{ "?$1": "'?;?;$$'\\!" }],
  );
  await success(db.on(transaction(Sql.execute(sql`
    CREATE FUNCTION f(int) RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN $1 END; END;
    DO $$ BEGIN PERFORM 1; END $$; SAVEPOINT a; ROLLBACK TO a`))));
  for (
    const [io, cause] of [
      [Sql.query(sql`SELECT 1 WHERE 1 IN (${Array(70_000).fill(1)})`), "70000 values, and PostgreSQL takes 65535"],
      [Sql.query(sql`SELECT $1, ${1}`), "takes 2 values"],
      [Sql.query(sql`COPY (SELECT 1) TO STDOUT`), "COPY"],
      [Sql.execute(sql`BEGIN; COMMIT AND CHAIN`), "leave a transaction open"],
      [transaction(Sql.execute(sql`BEGIN READ ONLY`)), "inside another"],
      [Sql.query(sql`SELECT 1 WHERE 1 = ${new Uint8Array([0, 0, 0, 1])}`), "bytea"],
    ] as const
  ) assertStringIncludes((await db.error(io)).message, cause);
  assertEquals(await success(db.on(Sql.query(sql`SELECT 1 AS n WHERE 1 IN (${Array(65_535).fill(1)})`))), [{ n: 1 }]);
});

onPostgres("a Row has exact text, a schema gets natural values, and the user's pool is left alone", async () => {
  await using db = await postgresDatabase({ max: 1 });
  await db.run(`SET TIME ZONE 'Asia/Kathmandu'; SET bytea_output = escape;
    CREATE TYPE mood AS ENUM ('ok', 'a,b'); CREATE DOMAIN count AS int`);
  const date = (text: string) => [text, new Date(text)];
  const same = (value: unknown) => [value, value];
  for (
    const [expression, ...expected] of [
      ["true", 1, true],
      ["9007199254740993", ...same(9007199254740993n)],
      ["0.10000000000000000001", ...same("0.10000000000000000001")],
      ["'-Infinity'::float8", ...same(-Infinity)],
      ["'\\x005c41ff'::bytea", ...same(new Uint8Array([0, 92, 65, 255]))],
      [`'{"id": 9007199254740993}'::jsonb`, '{"id": 9007199254740993}', { id: 9007199254740993n }],
      ["date '2024-01-02'", ...date("2024-01-02")],
      ["timestamp '2024-03-10 02:30'", ...date("2024-03-10T02:30:00.000Z")],
      ["timestamptz '2024-01-02 03:04:05.123456Z'", ...date("2024-01-02T03:04:05.123456Z")],
      ["timestamptz '0044-03-15 00:00Z BC'", ...date("-000043-03-15T00:00:00.000Z")],
      ["timestamptz 'infinity'", ...same("infinity")],
      ["interval '1 month'", ...same("1 mon")],
      ["'{1,2,3}'::line", ...same("{1,2,3}")],
      ["array[0.10000000000000000001, NULL]", "{0.10000000000000000001,NULL}", ["0.10000000000000000001", null]],
      ["'[0:1][0:0]={{t},{f}}'::bool[]", "[0:1][0:0]={{t},{f}}", [[true], [false]]],
      ["array[date '2024-01-02']", "{2024-01-02}", [new Date("2024-01-02")]],
      ["array['ok', 'a,b']::mood[]", '{ok,"a,b"}', ["ok", "a,b"]],
      ["array[1]::count[]", "{1}", [1]],
      ["array[box '0,0,1,1', NULL]", "{(1,1),(0,0);NULL}", ["(1,1),(0,0)", null]],
    ]
  ) {
    const select = raw(`SELECT ${expression} AS v`);
    const both = await success(db.on(steps<unknown>(Sql.query(select), Stream.collect(Sql.stream(select, natural)))));
    assertEquals(both, expected.map((v) => [{ v }]), String(expression));
  }
  const texts = fc.array(fc.option(fc.oneof(fc.string(), fc.constantFrom("NULL", '"', "\\", "{}", ", ", "\n"))));
  await fc.assert(
    fc.asyncProperty(texts, fc.date({ min: new Date("-004000-01-01"), noInvalidDate: true }), async (list, at) => {
      const back = Sql.query(
        sql`SELECT array[${list}]::text[] AS list, ${at}::timestamptz AS at, ${at}::timestamp AS utc`,
        natural,
      );
      assertEquals(await success(db.on(back)), [{ list, at, utc: at }]);
    }),
    SEEDED,
  );
  assertEquals((await db.pool.query("SELECT true AS a, 1::bigint AS b")).rows, [{ a: true, b: "1" }]);
  await db.run("SET DateStyle = German");
  assertStringIncludes((await db.error(Sql.query(sql`SELECT now()`))).message, "DateStyle");
});

onPostgres(
  "the local time zone plays no part, and the documented permissions are enough to cancel and to spool",
  async () => {
    await using db = await postgresDatabase();
    const source = `${driverSource(db.location).replace("allowExitOnIdle", "max: 1, allowExitOnIdle")}
    import * as Stream from "@penstock/fp/io/stream";
    await IO.main(Sql.withConnection(driver, IO.fn(function* () {
      const wide = Sql.stream(sql\`SELECT n, repeat('x', 1000) FROM generate_series(1, 20000) AS n\`);
      yield* pipe(wide, Stream.forEach(({ n }) => n === 1 && Sql.query(sql\`SELECT 1\`)));
      const at = new Date("2024-03-10T02:30:00Z");
      const schema = { "~standard": { validate: (value) => ({ value }) } };
      console.log(JSON.stringify(yield* Sql.query(sql\`SELECT \${at}::timestamp AS a, \${at}::date AS b\`, { schema })));
      yield* IO.either(pipe(Sql.query(sql\`SELECT pg_sleep(600)\`), IO.timeout(50)));
    })));`;
    const { host, searchParams } = new URL(db.location);
    const variables = IS_OLDEST_PG ? "PG*,USER,NODE_PG_FORCE_NATIVE" : "PG*";
    const flags = [
      `--allow-net=${host}`,
      `--allow-env=${variables}`,
      `--allow-read=${searchParams.get("sslrootcert")}`,
    ];
    const { stdout, stderr } = await script(source, flags, { env: { TZ: "America/New_York" } }).ended;
    assertEquals(stdout, '[{"a":"2024-03-10T02:30:00.000Z","b":"2024-03-10T00:00:00.000Z"}]\n', stderr);
  },
);

onPostgres("no failure shows a bound value, while it still names the schema", async () => {
  await using db = await postgresDatabase();
  await db.run(`CREATE TABLE u (name TEXT CONSTRAINT short CHECK (length(name) < 3));
    CREATE FUNCTION refuse(text) RETURNS int LANGUAGE plpgsql
      AS $$ BEGIN RAISE 'no % here', $1 USING ERRCODE = '23514'; END $$`);
  for (
    const [query, shown] of [
      [sql`SELECT ${'my "Secret" 4711'}::int`, "for type integer"],
      [sql`SELECT ${47114711}::smallint`, "out of range"],
      [sql`SELECT upper(${"my secret"})::uuid`, "for type uuid"],
      [sql`SELECT ${"{secret"}::jsonb`, "for type json"],
      [sql`SELECT ${"public.Secret"}::regclass`, "does not exist"],
      [sql`SELECT to_date(${"secret 4711"}, 'YYYY')`, "invalid value"],
      [sql`SELECT ${1} IS NULL`, "parameter $1"],
      [sql`SELECT refuse(${"secret"})`, "no … here"],
      [sql`INSERT INTO u VALUES (${"short secret"})`, '"short"'],
      [sql`SELECT nam FROM u WHERE name = ${"nam secret"}`, '"nam"'],
    ] as const
  ) {
    const error = await db.error(Sql.query(query));
    assertStringIncludes(error.message, shown);
    assert(!/secr|4711/i.test(Deno.inspect(error, { showHidden: true }) + JSON.stringify(error)), error.message);
  }
  const error = await db.error(Sql.query(sql`SELECT 1 / 0`));
  assertEquals(
    Either.revive(JSON.parse(JSON.stringify(Either.left(error)))),
    Either.left({ ...error.toJSON(), sqlState: "22012" }),
  );
});
