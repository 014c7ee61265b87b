import { IO } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals } from "@std/assert";
import newest from "pg";
import { failure, success, tempDir, until } from "./_helpers.ts";

/** The URL of a throwaway server, such as `scripts/postgres.sh` starts. */
export const TEST_POSTGRES = Deno.env.get("PENSTOCK_TEST_POSTGRES") || undefined;

/** The URL of a pooler in front of it. If there is one, the tests go through that. */
export const TEST_POOLER = Deno.env.get("PENSTOCK_TEST_POOLER") || undefined;

/** `pg`, or `pg-oldest` for the oldest that we take. */
const PG = Deno.env.get("PENSTOCK_TEST_PG") || "pg";
export const IS_OLDEST_PG = PG !== "pg";
export const pg: typeof newest = IS_OLDEST_PG ? (await import("pg-oldest")).default : newest;

// `pg` would fill in whatever a URL leaves out from these, here and in child processes.
for (const name of Object.keys(Deno.env.toObject())) if (name.startsWith("PG")) Deno.env.delete(name);

async function connect(driver: Sql.Driver) {
  const db = await success(driver.open());
  const on = <E, A>(io: IO<E, A, Sql.Env>) => IO.provide({ db })(io as IO<E, A>) as IO<E, A>;
  return {
    db,
    driver,
    on,
    run: (text: string) => success(on(Sql.execute(Sql.raw(text)))),
    rows: (text: string) => success(on(Sql.query(Sql.raw(text)))),
    /** The first column. */
    column: async (text: string) => (await success(on(Sql.query(Sql.raw(text))))).map((row) => Object.values(row)[0]),
    error: (io: IO<unknown, unknown, Sql.Env>) => failure(on(io as IO<Sql.SqlError, unknown, Sql.Env>), "SqlError"),
  };
}

/** A SQLite file of its own, unless a path is given. */
export async function sqliteDatabase(path?: string, options?: Sql.SqliteOptions) {
  const dir = tempDir();
  const location = path ?? dir("test.db");
  const connected = await connect(Sql.sqlite(location, options));
  return {
    ...connected,
    location,
    async [Symbol.asyncDispose]() {
      using _ = dir;
      await success(connected.db.close());
    },
  };
}

/** A database of its own. At the end, no client may be checked out, and no transaction, statement or cursor be left. */
export async function postgresDatabase(options: object = {}, server?: string) {
  const name = `test_${crypto.randomUUID().replaceAll("-", "")}`;
  const inDatabase = (url: string) => Object.assign(new URL(url), { pathname: name }).href;
  const direct = server ?? TEST_POSTGRES!;
  const url = new URL(inDatabase(server ?? TEST_POOLER ?? direct));
  const pool = new pg.Pool({ connectionString: url.href, max: 4, ...options });
  const [admin, observer] = [direct, inDatabase(direct)].map((connectionString) =>
    new pg.Pool({ connectionString, max: 1 }).on("error", () => {})
  );
  const sockets = new Set<Promise<unknown>>();
  for (const each of [pool, admin, observer]) {
    each.on("connect", (client: newest.Client) => sockets.add(new Promise((resolve) => client.once("end", resolve))));
  }
  await admin.query(`CREATE DATABASE ${name}`);
  /** What its sessions are doing, as the server sees it. */
  async function activity(): Promise<{ pid: number; state: string; query: string; wait_event: string }[]> {
    const busy = "SELECT * FROM pg_stat_activity WHERE datname = $1 AND state <> 'idle' AND client_addr IS NOT NULL";
    return (await admin.query(busy, [name])).rows;
  }
  const connected = await connect(Sql.postgres(pool));
  return {
    ...connected,
    location: url.href,
    /** The URL that does not go through a pooler. */
    direct: inDatabase(direct),
    pool,
    observer,
    activity,
    async [Symbol.asyncDispose]() {
      try {
        await success(connected.db.close());
        await until(async () => pool.idleCount === pool.totalCount && (await activity()).length === 0);
        const clients = await Promise.all(Array.from({ length: pool.idleCount }, () => pool.connect()));
        for (const client of clients) {
          const { rows } = await client.query("SELECT name FROM pg_cursors").finally(() => client.release());
          assertEquals(rows, []);
        }
        if (!pool.ending) await pool.end();
      } finally {
        await observer.end();
        await admin.query(`DROP DATABASE ${name} WITH (FORCE)`).finally(() => admin.end());
      }
      await Promise.all(sockets);
    },
  };
}

export type Database = Awaited<ReturnType<typeof sqliteDatabase>>;

/** A test that needs a server. */
export function onPostgres(title: string, fn: () => Promise<void>) {
  Deno.test(`PostgreSQL: ${title}`, { ignore: !TEST_POSTGRES }, fn);
}

/** One test on each database. `clients` is the size of the pool. */
export function onBoth(title: string, fn: (db: Database) => Promise<void>, clients = 4) {
  Deno.test(`SQLite: ${title}`, async () => {
    await using db = await sqliteDatabase();
    await db.run("PRAGMA synchronous = OFF");
    await fn(db);
  });
  onPostgres(title, async () => {
    await using db = await postgresDatabase({ max: clients });
    await fn(db);
  });
}

/** The connection as a driver that has only the members that are required. */
export function plain({ prepare, begin, close }: Sql.Connection): Sql.Connection {
  return {
    prepare: (text) =>
      IO.map(({ query, execute }: Sql.Statement): Sql.Statement => ({ query: (values) => query(values), execute }))(
        prepare(text),
      ),
    begin,
    close,
  };
}

/** Source code that declares `driver` for a database's `location`, in a process of its own. */
export function driverSource(location: string) {
  const quoted = JSON.stringify(location);
  return `import * as Sql from "@penstock/fp/io/sql"; const { sql } = Sql;\n` + (
    location.startsWith("postgres")
      ? `import pg from "${PG}"; const driver = Sql.postgres(new pg.Pool({ connectionString: ${quoted}, allowExitOnIdle: true }));\n`
      : `const driver = Sql.sqlite(${quoted});\n`
  );
}

/** The numbers from 1 to `count`, in the column `n`. */
export function numbers(count: number) {
  return Sql.raw(
    `WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < ${count}) SELECT n FROM up`,
  );
}
