import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { ROOT, SEEDED, tempDir, until } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";
import { fileNamer } from "./_download/file_names.ts";

const download = (cwd: string, ...args: string[]) =>
  deno([
    "run",
    "-q",
    "--allow-net=127.0.0.1",
    "--allow-read=.",
    "--allow-write=.",
    `${ROOT}examples/download.ts`,
    ...args,
  ], { cwd });

Deno.test("download saves what it can, inside its folder and over nobody's file", async () => {
  await using server = serve(({ url }) =>
    new Response(new URL(url).pathname, { status: url.endsWith("gone") ? 404 : 200 })
  );
  using dir = tempDir();
  Deno.mkdirSync(dir("out"));
  Deno.writeTextFileSync(dir("out/mine"), "precious");
  Deno.symlinkSync("../outside", dir("out/link"));
  const urls = ["a/x.txt", "b/X.txt", "a/x.txt", "..%2Fup", "mine", "link", "gone"].map((path) =>
    `${server.url}/${path}`
  );
  Deno.writeTextFileSync(dir("urls"), `\uFEFF# list\r\n\r\n${urls.join(" \r\n")}\r\nnonsense`);

  const { code, stdout } = await download(dir.path, "urls", "out").ended;
  assertEquals([code, dir.names(), dir.names("out")], [1, ["out", "urls"], ["X-2.txt", "link", "mine", "up", "x.txt"]]);
  assertEquals(["x.txt", "X-2.txt", "mine"].map((name) => Deno.readTextFileSync(dir(`out/${name}`))), [
    "/a/x.txt",
    "/b/X.txt",
    "precious",
  ]);
  assertMatch(stdout, /9 +failed +gone +Cannot GET .* 404 Not Found/);
  assertStringIncludes(stdout, "3 of 7 saved");
});

Deno.test("download stops cleanly on Ctrl-C, and says how far it came", async () => {
  await using server = serveRaw((hit) => ({ write: `${head(5)}${hit === 1 ? "whole" : "ha"}` }));
  using dir = tempDir();
  Deno.writeTextFileSync(dir("urls"), ["a", "b", "c"].map((name) => `${server.url}/${name}`).join("\n"));
  await using child = download(dir.path, "urls", "out", "--concurrency=1");
  await until(() => server.hits === 2);
  child.kill("SIGINT");
  const { code, stdout } = await child.ended;
  assertEquals([code, dir.names("out"), server.hits], [130, ["a"], 2]);
  assertMatch(stdout, /saved +a .*\n.*stopped +b\n.*stopped +c\n/);
});

Deno.test("download explains wrong arguments", async () => {
  using dir = tempDir();
  for (
    const [args, cause] of [["urls", "Usage"], ["urls out --concurrency=0", "--concurrency must"], [
      "urls out",
      "does not exist",
    ]]
  ) {
    const { code, stderr } = await download(dir.path, ...args.split(" ")).ended;
    assertEquals(code, 1);
    assertStringIncludes(stderr, cause);
  }
});

Deno.test("any URLs get distinct names that are one plain path segment", () => {
  const part = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 100 }),
    fc.constantFrom("..", ".", "/", "\\", "a", "A", "a-2", "nul"),
  );
  fc.assert(
    fc.property(fc.array(fc.array(part, { maxLength: 3 })), (paths) => {
      const names = paths.map((parts) => `http://h/${encodeURIComponent(parts.join(""))}`).map(fileNamer());
      assertEquals(new Set(names.map((name) => name.toLowerCase())).size, names.length);
      for (const name of names) assert(/^[^./\\][^/\\:]*$/.test(name) && new Blob([name]).size <= 255, name);
    }),
    SEEDED,
  );
});

Deno.test("download fetches a body again that broke off, and counts it once", async () => {
  await using server = serveRaw((hit) => ({ write: `${head(5)}${hit === 1 ? "ha" : "whole"}`, hangUp: true }));
  using dir = tempDir();
  Deno.writeTextFileSync(dir("urls"), `${server.url}/a`);
  assertMatch((await download(dir.path, "urls", "out").ended).stdout, /saved +a +5 B/);
  assertEquals([Deno.readTextFileSync(dir("out/a")), dir.names("out")], ["whole", ["a"]]);
});
