import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { fromFileUrl } from "@std/path";
import { DatabaseSync } from "node:sqlite";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory, timed } from "./_measure.ts";

const { sql } = Sql;
const TABLE = "CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL)";
const CALLS = 5_000;
const AT_ONCE = 16;

const rowsUpTo = (count: number) =>
  `${TABLE};
  WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < ${count})
  INSERT INTO users SELECT n, 'User ' || n, 'user' || n || '@example.com' FROM up`;

type Run = <A>(io: IO<unknown, A, Sql.Env>) => Promise<A>;

/** Runs `measure` with a connection to the fixture, which is a path or a URL. */
async function connected<A>(fixture: string, measure: (run: Run) => Promise<A> | A, clients = AT_ONCE): Promise<A> {
  const pool = fixture.startsWith("postgres:") ? await poolOf(fixture, clients) : undefined;
  const db = Either.getOrThrow(await (pool ? Sql.postgres(pool) : Sql.sqlite(fixture)).open());
  const result = await measure(async (io) => Either.getOrThrow(await IO.run(io, { env: { db } })));
  await pool?.end();
  return result;
}

async function poolOf(url: string, max = AT_ONCE) {
  for (const name of Object.keys(Deno.env.toObject())) if (name.startsWith("PG")) Deno.env.delete(name);
  return new (await import("pg")).Pool({ connectionString: url, max });
}

const inSqlite = (count: number) => (dir: string) => {
  const db = new DatabaseSync(`${dir}/users.db`);
  db.exec(rowsUpTo(count));
  db.close();
  return `${dir}/users.db`;
};

const inPostgres = (count: number, isPooled = false) => async (dir: string, stack: AsyncDisposableStack) => {
  async function server(command: string): Promise<string> {
    const script = fromFileUrl(new URL("../scripts/postgres.sh", import.meta.url));
    const { success, stdout } = await new Deno.Command(script, { args: [command, dir], stderr: "inherit" }).output();
    if (!success) throw new Error(`PostgreSQL did not ${command}`);
    return new TextDecoder().decode(stdout).trim();
  }
  stack.defer(async () => void await server("stop"));
  const direct = await server("start");
  const url = isPooled ? await server("pooler") : direct;
  await connected(url, (run) => run(Sql.execute(Sql.raw(`${rowsUpTo(count)}; ANALYZE`))));
  return url;
};

const lookUps = IO.fn(function* (count: number) {
  let sum = 0;
  for (let id = 1; id <= count; id++) {
    sum += Option.getOrThrow(yield* Sql.queryFirst(sql`SELECT * FROM users WHERE id = ${id}`)).id as number;
  }
  return sum;
});

const inserts = IO.gen(function* () {
  let sum = 0;
  yield* Sql.execute(sql`DELETE FROM users`);
  for (let id = 1; id <= CALLS; id++) {
    sum += (yield* Sql.execute(sql`INSERT INTO users VALUES (${id}, ${"Ada"}, ${"ada@example.com"})`)).changes;
  }
  return sum;
});

function bareLookUps(db: DatabaseSync): () => number {
  const find = db.prepare("SELECT * FROM users WHERE id = ?");
  return () => {
    let sum = 0;
    for (let id = 1; id <= CALLS; id++) sum += find.get(id)!.id as number;
    return sum;
  };
}

function bareInserts(db: DatabaseSync): () => number {
  const insert = db.prepare("INSERT INTO users VALUES (?, ?, ?)");
  return () => {
    let sum = 0;
    db.exec("BEGIN IMMEDIATE; DELETE FROM users");
    for (let id = 1; id <= CALLS; id++) sum += insert.run(id, "Ada", "ada@example.com").changes as number;
    db.exec("COMMIT");
    return sum;
  };
}

/** The database is in memory, where no system call hides what we add. */
function againstBare(title: string, work: IO<unknown, number, Sql.Env>, bare: typeof bareLookUps): Comparison {
  return {
    title,
    unit: "ns",
    contenders: {
      "Penstock": (dir) =>
        connected(":memory:", async (run) => {
          await run(Sql.execute(Sql.raw(rowsUpTo(CALLS))));
          return await timed("ns", () => run(work), CALLS)(dir);
        }),
      "node:sqlite": (dir) => {
        const db = new DatabaseSync(":memory:");
        db.exec(rowsUpTo(CALLS));
        return timed("ns", bare(db), CALLS)(dir);
      },
    },
    goals: [{ of: ["node:sqlite"], atMost: 2 }],
  };
}

/** The look-ups a second of 16 workers, after the 32,000 that it takes V8 to optimize the code of both. */
async function rate(worker: (count: number) => Promise<number>) {
  const all = () => Promise.all(Array.from({ length: AT_ONCE }, () => worker(250)));
  for (let round = 0; round < 8; round++) await all();
  const { value, result } = await timed("ms", all, AT_ONCE * 250)("");
  return { value: 1_000 / value, result };
}

/** Streams this many rows, and gives 1. `atLast` is called at the last, with the stream still open. */
function streamed(count: number, fixture: string, atLast = () => {}, isCrowded = false): Promise<number> {
  const rows = pipe(
    Sql.stream(sql`SELECT * FROM users WHERE id <= ${count}`),
    Stream.tap(({ id }) => isCrowded && id === 1 ? Sql.query(sql`SELECT 1`) : undefined),
  );
  const counted = Stream.reduce(0, (seen) => (seen + 1 === count && atLast(), seen + 1));
  return connected(fixture, async (run) => await run(pipe(rows, counted)) / count, isCrowded ? 1 : AT_ONCE);
}

const peak = (count: number): Contender => peakMemory((fixture) => streamed(count, fixture));

const held = (count: number, isCrowded: boolean): Contender => async (fixture) => {
  setFlagsFromString("--expose-gc");
  let value = NaN;
  const result = await streamed(count, fixture, () => {
    runInNewContext("gc()");
    value = Deno.memoryUsage().heapUsed / 1e6;
  }, isCrowded);
  return { value, result };
};

function liveHeap(database: string, fixture: Comparison["fixture"], isCrowded = false): Comparison {
  return {
    title: `\`Sql.stream\` on ${database}, live heap`,
    unit: "MB",
    rounds: 1,
    fixture,
    contenders: { "a million rows": held(1_000_000, isCrowded), "100,000": held(100_000, isCrowded) },
    goals: [{ of: ["100,000"], atMost: 1.2 }],
  };
}

/** The peak has SQLite's own memory too, but also the garbage, for which V8 makes more room at first. */
function flatMemory(database: string, fixture: (count: number) => NonNullable<Comparison["fixture"]>): Comparison[] {
  return [liveHeap(database, fixture(1_000_000)), {
    unit: "MB",
    rounds: 1,
    title: `\`Sql.stream\` on ${database}, peak memory`,
    fixture: fixture(3_000_000),
    contenders: { "3 million rows": peak(3_000_000), "a million": peak(1_000_000), "100,000": peak(100_000) },
    goals: [{ of: ["a million"], atMost: 1.2 }],
  }];
}

export const comparisons: Comparison[] = [
  againstBare("SQLite, a look-up by key", lookUps(CALLS), bareLookUps),
  againstBare("SQLite, an insert in a transaction", Sql.transaction(inserts), bareInserts),
  {
    title: "PostgreSQL, look-ups by key, 16 at a time",
    unit: "req/s",
    fixture: inPostgres(CALLS),
    contenders: {
      Penstock: (url) => connected(url, (run) => rate((count) => run(lookUps(count)))),
      pg: async (url) => {
        const pool = await poolOf(url);
        const measured = await rate(async (count) => {
          let sum = 0;
          for (let id = 1; id <= count; id++) {
            sum += (await pool.query("SELECT * FROM users WHERE id = $1", [id])).rows[0].id;
          }
          return sum;
        });
        await pool.end();
        return measured;
      },
    },
    goals: [{ of: ["pg"], atLeast: 0.85 }],
  },
  ...flatMemory("SQLite", inSqlite),
  ...flatMemory("PostgreSQL", inPostgres),
  liveHeap("PostgreSQL behind PgBouncer", inPostgres(1_000_000, true)),
  liveHeap("PgBouncer and a pool of one, whose consumer runs a statement", inPostgres(1_000_000, true), true),
];
