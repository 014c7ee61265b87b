import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { DatabaseSync } from "node:sqlite";
import { ROOT, tempDir, until } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";
import { flakyApi } from "./_sync/flaky_api.ts";

const PERMISSIONS = ["--allow-net=127.0.0.1", "--allow-read=.", "--allow-write=.", "--allow-env=SYNC_SECRET"];

const sync = (cwd: string, { url, secret }: { url: string; secret: string }) =>
  deno(["run", "-q", ...PERMISSIONS, `${ROOT}examples/sync.ts`, url, "shop.db"], { cwd, env: { SYNC_SECRET: secret } });

function column(path: string, query: string) {
  using database = new DatabaseSync(path, { timeout: 10_000 });
  return database.prepare(query).all().map((row) => Object.values(row)[0]);
}

Deno.test("sync goes on after Ctrl-C and after kill -9, with no row lost or doubled", async () => {
  let gate = { after: 150, ...Promise.withResolvers<void>() };
  const asked: number[] = [];
  await using api = flakyApi(700, (after) => (asked.push(after), after === gate.after && gate.promise));
  using dir = tempDir();
  const seen = () => column(dir("shop.db"), "SELECT seen FROM progress")[0];

  for (const [signal, after, code] of [["SIGINT", 150, 130], ["SIGKILL", 400, 137]] as const) {
    gate = { after, ...Promise.withResolvers<void>() };
    await using child = sync(dir.path, api);
    try {
      await until(() => asked.includes(after) && seen() === after);
      child.kill(signal);
      assertEquals((await child.ended).code, code);
    } finally {
      gate.resolve();
    }
  }
  const { code, stdout, stderr } = await sync(dir.path, api).ended;
  assertEquals([code, stderr], [0, ""]);
  assertEquals(stdout.trim().split("\n"), [
    "Going on after record 400",
    "Skipped record 300: email: Invalid email address",
    "Skipped record 600: email: Invalid email address",
    "Synced 698 customers, and skipped 2",
  ]);
  const ids = Array.from({ length: 700 }, (_, index) => index + 1).filter((id) => id % 300 !== 0);
  assertEquals(column(dir("shop.db"), "SELECT id FROM customers ORDER BY id"), ids);
  // Only the two pages that were cut off were asked for again.
  assertEquals(asked, [0, 50, 100, 150, 150, 200, 250, 300, 350, 400, 400, 450, 500, 550, 600, 650]);
});

Deno.test("sync gets past 503s and an expired token, and a finished one starts afresh", async () => {
  await using api = flakyApi(500);
  using dir = tempDir();
  for (const { code, stdout } of await Promise.all([sync(dir.path, api).ended, sync(dir.path, api).ended])) {
    assertEquals([code, stdout.trim().split("\n").slice(1)], [0, ["Synced 499 customers, and skipped 1"]]);
  }
  assert(api.statuses.includes(503) && api.statuses.includes(401));
  assertEquals(column(dir("shop.db"), "SELECT count(*) FROM customers"), [499]);
});

Deno.test("sync says that its secret was refused, without showing it", async () => {
  await using api = flakyApi();
  using dir = tempDir();
  const { code, stderr } = await sync(dir.path, { ...api, secret: "wrong-secret" }).ended;
  assertEquals([code, stderr.includes("wrong-secret"), api.statuses], [1, false, [403]]);
  assertStringIncludes(stderr, "the client's auth failed");
});
