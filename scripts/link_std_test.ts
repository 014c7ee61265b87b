import { assertEquals } from "@std/assert";
import { CsvParseStream } from "@std/csv";
import { encodeHex } from "@std/encoding/hex";
import { serveDir } from "@std/http/file-server";
import { JsonStringifyStream } from "@std/json";
import { existsSync } from "node:fs";
import { ROOT, tempDir } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";

const COPY = `${ROOT}.cache/std`;

Deno.test("each export of the local @std loads in a project that links it", { ignore: !existsSync(COPY) }, async () => {
  using dir = tempDir();
  const imports = [...Deno.readDirSync(COPY)].flatMap((folder) => {
    const { name, version, exports } = JSON.parse(Deno.readTextFileSync(`${COPY}/${folder.name}/deno.json`));
    return Object.keys(exports).map((subpath) => `import "jsr:${name}@^${version}${subpath.slice(1)}";`);
  });
  Deno.writeTextFileSync(dir("deno.json"), JSON.stringify({ links: [`${COPY}/*`], lock: false }));
  Deno.writeTextFileSync(dir("main.js"), `${imports.join("\n")}\nconsole.log("loaded");`);
  const { stdout, stderr } = await deno(["run", "-q", "--cached-only", "main.js"], { cwd: dir.path }).ended;
  assertEquals(stdout, "loaded\n", stderr);
});

Deno.test("the packages that the docs suggest work, with their types", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a.txt"), "hello");
  const request = new Request("http://localhost/a.txt", { headers: { range: "bytes=1-2" } });
  const response = await serveDir(request, { fsRoot: dir.path, quiet: true });
  assertEquals([response.headers.get("content-range"), await response.text()], ["bytes 1-2/5", "el"]);
  const rows = ReadableStream.from(["a\n1\n"]).pipeThrough(new CsvParseStream({ skipFirstRow: true }));
  assertEquals(await Array.fromAsync(rows.pipeThrough(new JsonStringifyStream())), ['{"a":"1"}\n']);
  assertEquals(encodeHex("é"), "c3a9");
});
