#!/usr/bin/env -S deno run --allow-net=127.0.0.1 --allow-read=. --allow-write=. --allow-env=SYNC_SECRET
// Copies the customers of a paged API into SQLite. However it is stopped, the next run goes on from the last batch that
// was saved. With no arguments, it syncs from a flaky API on loopback.
//
//   SYNC_SECRET=… deno run --allow-net --allow-read=. --allow-write=. --allow-env=SYNC_SECRET examples/sync.ts URL shop.db

import { File, Http, IO, Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { z } from "zod";
import { flakyApi } from "./_sync/flaky_api.ts";

const { sql } = Sql;

const Customer = z.object({ id: z.int(), name: z.string().regex(/^[^\p{Cc}\p{Cs}]+$/u), email: z.email() });
const Page = z.object({ total: z.int(), items: z.array(z.unknown()) });
const Progress = z.object({ next: z.string().nullable(), seen: z.int() });

const createTables = Sql.migrate([{
  name: "customers",
  up: sql`
  CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL);
  CREATE TABLE skipped (position INTEGER PRIMARY KEY, reason TEXT NOT NULL, record TEXT NOT NULL);
  CREATE TABLE progress (source TEXT PRIMARY KEY, next TEXT, seen INTEGER NOT NULL)`,
}]);

function connect(baseUrl: string, secret: string): Http.Client {
  // Every attempt counts toward the API's limit of 20 a second, and so do those for a token.
  const anonymous = Http.client({ baseUrl, limit: IO.rateLimit({ count: 4, per: 250 }), retry: { times: 5 } });
  const auth = pipe(
    Http.post("/token"),
    Http.formBody({ secret }),
    Http.readJson({ client: anonymous, schema: z.object({ token: z.string() }) }),
    IO.retry({ delay: IO.exponential(), while: (error) => error._tag !== "StatusError" || error.status >= 429 }),
    IO.map(({ token }) => `Bearer ${token}`),
  );
  return Http.client({ ...anonymous, auth });
}

/** Saves pages, and the place after them. In one transaction, the two can never disagree. */
const save = IO.fn(function* (source: string, seen: number, pages: Http.Page<z.infer<typeof Page>>[]) {
  for (const record of pages.flatMap((page) => page.value.items)) {
    const { data, error } = Customer.safeParse(record);
    const reason = error?.issues.map(({ path, message }) => [...path, message].join(": ")).join("; ");
    seen++;
    yield* Sql.execute(
      data
        ? sql`REPLACE INTO customers VALUES (${data.id}, ${data.name}, ${data.email})`
        : sql`INSERT INTO skipped VALUES (${seen}, ${reason!}, ${JSON.stringify(record)})`,
    );
  }
  yield* Sql.execute(sql`REPLACE INTO progress VALUES (${source}, ${pages.at(-1)!.next ?? null}, ${seen})`);
  return seen;
});

const copy = IO.fn(function* (source: string, client: Http.Client) {
  yield* createTables;
  const unfinished = sql`SELECT next, seen FROM progress WHERE source = ${source} AND next IS NOT NULL`;
  const saved = yield* Sql.queryFirst(unfinished, { schema: Progress });
  let { next, seen } = Option.isSome(saved) ? saved.value : { next: null, seen: 0 };
  if (next) console.log(`Going on after record ${seen}`);
  else yield* Sql.execute(sql`DELETE FROM skipped`);

  yield* pipe(
    Http.get(next ?? "/customers"),
    Http.readPages({ client, schema: Page }),
    Stream.batch(4, { within: 200 }),
    Stream.forEach(IO.fn(function* (pages) {
      seen = yield* Sql.transaction(save(source, seen, pages));
      showProgress(seen, pages[0]!.value.total);
    })),
    IO.ensuring(IO.sync(() => showLine(""))),
  );

  const skipped = yield* Sql.query(sql`SELECT position, reason FROM skipped ORDER BY position`);
  for (const { position, reason } of skipped) console.log("%s", `Skipped record ${position}: ${reason}`);
  console.log(`Synced ${seen - skipped.length} customers, and skipped ${skipped.length}`);
});

/** A second sync of the same database waits for the first. */
const sync = (url: string, secret: string, database: string) =>
  pipe(
    Sql.withConnection(Sql.sqlite(database), () => copy(url, connect(url, secret))),
    File.locked(`${database}.lock`),
  );

function showProgress(seen: number, total: number): void {
  showLine(`${"█".repeat(30 * seen / Math.max(seen, total, 1)).padEnd(30, "░")} ${seen} of ${total}`);
}

function showLine(text: string): void {
  if (Deno.stderr.isTerminal()) Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${text}`));
}

const demo = IO.using(
  IO.sync(() => flakyApi()),
  (api) => File.withTempDir((dir) => sync(api.url, api.secret, `${dir}/shop.db`), { dir: "." }),
);

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  const [url, database, extra] = Deno.args;
  const secret = Deno.env.get("SYNC_SECRET");
  if (!url || !database || extra || !secret) return yield* IO.fail("Usage: SYNC_SECRET=… sync.ts URL DATABASE");
  yield* sync(url, secret, database);
}));
