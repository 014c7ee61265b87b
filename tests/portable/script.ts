// A script for Node and Bun, under `IO.main`. Its first argument names the work.

import { File, IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Server from "@penstock/fp/http/server";
import * as Process from "@penstock/fp/io/process";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import process from "node:process";
import pg from "pg";

const { sql } = Sql;
const [name, url] = process.argv.slice(2);
const say = (text: unknown) => IO.sync(() => console.log(typeof text === "string" ? text : JSON.stringify(text)));

const tour = IO.fn(function* (bytes: string) {
  yield* Sql.migrate([{ name: "notes", up: Sql.raw(`CREATE TABLE notes (id INTEGER PRIMARY KEY, data ${bytes})`) }]);
  const add = (id: number) => Sql.execute(sql`INSERT INTO notes VALUES (${id}, ${new Uint8Array([id])})`);
  yield* Sql.transaction(IO.forEach([1, 2], add));
  const refused = yield* pipe(
    Sql.transaction(IO.forEach([3, 1], add)),
    IO.catchAll(({ reason }) => IO.succeed(reason)),
  );
  const rows = yield* Stream.collect(Sql.stream(sql`SELECT *, 9007199254740993 AS big FROM notes ORDER BY id`));
  yield* say([refused, rows.map(({ id, data, big }) => `${id} ${data} ${big}`)]);
});

function onPostgres(work: IO<unknown, unknown, Sql.Env>) {
  return IO.bracket(
    IO.sync(() => new pg.Pool({ connectionString: url })),
    (pool) => Sql.withConnection(Sql.postgres(pool), () => work),
    (pool) => pool.end(),
  );
}

const needingDeno: (() => IO<{ message: string }, unknown>)[] = [
  () => File.readText("a"),
  () => File.writeText("a", ""),
  () => File.copy("a", "b"),
  () => File.withTempDir(IO.succeed),
  () => File.userConfigDir,
  () => File.dirFS(".").readText("a"),
  () => File.dirFS(".").stat("a"),
  () => Stream.collect(File.glob("*")),
  () => Stream.collect(File.readLines("a")),
  () => pipe(Process.cmd`true`, Process.run({ group: true })),
  () => Server.serve(Server.empty),
  () => Kube.inCluster(),
  () => Kube.fromKubeconfig(),
];

const works: Record<string, () => IO<unknown, unknown>> = {
  wait: () => IO.bracket(say("ready"), () => IO.never, () => pipe(IO.sleep(20), IO.flatMap(() => say("cleaned")))),
  fail: () => IO.fail([new Error("no price"), { code: 7 }]),
  bug: () =>
    IO.gen(function* () {
      yield* IO.sync(() => JSON.parse("{"));
    }),
  deno: () => IO.forEach(needingDeno, (make) => pipe(make(), IO.catchAll(({ message }) => say(message)))),
  sqlite: () => Sql.withConnection(Sql.sqlite(":memory:"), () => tour("BLOB")),
  postgres: () => onPostgres(tour("bytea")),
  sleep: () => onPostgres(Sql.query(sql`SELECT pg_sleep(60)`)),
};
await IO.main(works[name]());
