// Work that callers share, when some of them are in a transaction.

import { IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals } from "@std/assert";
import { success } from "./_helpers.ts";

const { sql } = Sql;
const name = pipe(Sql.query(sql`SELECT name FROM users`), IO.map(([row]) => row.name));

/** Renames the user, gives what `work` then gives, and rolls back. */
const whileRenamed = <E, A>(work: IO<E, A, Sql.Env>) =>
  pipe(
    Sql.execute(sql`UPDATE users SET name = 'new'`),
    IO.flatMap(() => work),
    IO.flatMap((seen) => IO.fail({ _tag: "Undone" as const, seen })),
    Sql.transaction,
    IO.catchAll((error) => IO.succeed((error as { seen?: A }).seen ?? error)),
  );

const withUser = <A>(work: IO<unknown, A, Sql.Env>) =>
  success(
    Sql.withConnection(Sql.sqlite(":memory:"), () =>
      pipe(
        Sql.execute(sql`CREATE TABLE users (name); INSERT INTO users VALUES ('old')`),
        IO.flatMap(() => work),
        IO.timeout(20_000),
      )),
  );

Deno.test("cached() does not keep what it read in a transaction, also through another cached()", async () => {
  for (const shared of [IO.cached(name), IO.cached(IO.cached(name))]) {
    assertEquals(await withUser(IO.all([whileRenamed(shared), shared], { concurrency: 1 })), ["new", "old"]);
  }
});

Deno.test("cached() neither stalls nor leaks when one caller is in a transaction and another is not", async () => {
  for (const [inside, outside] of [[5, 1], [0, 1]]) {
    const shared = IO.cached(pipe(IO.sleep(3), IO.flatMap(() => name)));
    const after = (ms: number) => pipe(IO.sleep(ms), IO.flatMap(() => shared));
    assertEquals(await withUser(IO.all([whileRenamed(after(inside)), after(outside)])), ["new", "old"]);
  }
});

Deno.test("cached() keeps a value that has nothing to do with the transaction around its first caller", async () => {
  let runs = 0;
  const token = IO.cached(pipe(IO.ask<Sql.Env>(), IO.tap(() => IO.sleep(1)), IO.map(() => ++runs)));
  const uses = IO.all([whileRenamed(IO.all([token, token])), whileRenamed(token), token], { concurrency: 1 });
  assertEquals(await withUser(uses), [[1, 1], 1, 1]);
});

Deno.test("cached() runs work that has no SQL once, for callers inside a transaction and outside it", async () => {
  for (const order of [[0, 1], [1, 0]]) {
    let runs = 0;
    const token = IO.cached(pipe(IO.sleep(2), IO.map(() => ++runs), IO.provide({ url: "a" })));
    const callers = [token, whileRenamed(token)];
    assertEquals(await withUser(IO.all(order.map((index) => callers[index]))), [1, 1]);
  }
});
