import { File } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import * as v from "valibot";
import { z } from "zod";
import { failure, success, tempDir, utf16, utf8 } from "../tests/_helpers.ts";
import { script, spawn } from "../tests/_process.ts";

Deno.test("readText() and readJson() give the same for each Unicode form", async () => {
  using dir = tempDir();
  const text = '{\r\n"name": "Zoë 🌊"}';
  for (const bytes of [utf8(text), utf8(`\uFEFF${text}`), utf16(text, "le"), utf16(text, "be")]) {
    Deno.writeFileSync(dir("a b"), bytes);
    assertEquals(await success(File.readText(dir("a b"))), text);
    assertEquals(await success(File.readJson(toFileUrl(dir("a b")))), { name: "Zoë 🌊" });
    assertEquals(await success(File.readBytes(toFileUrl(dir("a b")).href)), bytes);
  }
});

Deno.test("a legacy code page is a DecodeError that names the place and the option", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir("old"), new Uint8Array([...utf8("a\r\nb\rcaf"), 0xe9, 0x80]));
  const { message, issues } = await failure(File.readText(dir("old")), "DecodeError");
  assertStringIncludes(message, `Cannot read "${dir("old")}": byte 0xE9 on line 3, column 4 is not UTF-8`);
  assertStringIncludes(message, '{ encoding: "windows-1252" }');
  assertEquals([issues[0].line, issues[0].column], [3, 4]);
  assertEquals(await success(File.readText(dir("old"), { encoding: "windows-1252" })), "a\r\nb\rcafé€");
  assertEquals(await success(File.readText(dir("old"), { lossy: true })), "a\r\nb\rcaf\uFFFD");
  assertThrows(() => File.readText(dir("old"), { encoding: "klingon" }), RangeError, "klingon");
});

Deno.test("readJson() names the file, the place and the cause of a syntax error", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a.json"), '{\n  "a": 1,\n}');
  assertEquals(
    (await failure(File.readJson(dir("a.json")), "DecodeError")).message,
    `Cannot read "${dir("a.json")}": invalid JSON on line 2, column 9: JSON allows no trailing comma`,
  );
});

Deno.test("readJson() takes Zod, Valibot, an asynchronous schema and a type guard", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a.json"), '{ "ports": [80, "x"] }');
  const strict = z.object({ ports: z.array(z.number()) });
  for (const schema of [strict, v.object({ ports: v.array(v.number()) }), strict.refine(() => Promise.resolve(true))]) {
    const error = await failure(File.readJson(dir("a.json"), { schema }), "DecodeError");
    assertEquals(error.issues.map(({ path }) => path), [["ports", 1]]);
    assertStringIncludes(error.message, "ports[1]: ");
  }
  const counted = z.object({ ports: z.array(z.unknown()) }).transform(({ ports }) => Promise.resolve(ports.length));
  assertEquals(await success(File.readJson(dir("a.json"), { schema: counted })), 2);
  const isList = (value: unknown): value is unknown[] => Array.isArray(value);
  assertStringIncludes(
    (await failure(File.readJson(dir("a.json"), { schema: isList }), "DecodeError")).message,
    "isList",
  );
});

Deno.test("a file past the limit is refused without being read, and so is an endless device", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("big"), "12345");
  assertEquals(await success(File.readText(dir("big"), { maxBytes: 5 })), "12345");
  assertEquals((await failure(File.readText(dir("big"), { maxBytes: 4 }), "TooLargeError")).limit, 4);
  Deno.truncateSync(dir("big"), 2 ** 40);
  assertStringIncludes((await failure(File.readBytes(dir("big")), "TooLargeError")).message, "256 MiB");
  await failure(File.readBytes("/dev/zero", { maxBytes: 100_000 }), "TooLargeError");
});

Deno.test("a pipe is read to its end, and waiting for one can be cancelled", async () => {
  using dir = tempDir();
  await spawn("mkfifo", [dir("pipe")]).ended;
  const [text] = await Promise.all([
    success(File.readText(dir("pipe"))),
    success(File.writeText(dir("pipe"), "through")),
  ]);
  assertEquals(text, "through");
  const { code, stderr } = await script(`await IO.main(pipe(File.readText("${dir("pipe")}"), IO.timeout(50)))`, ["-A"])
    .ended;
  assertEquals([code, stderr], [1, "error: The work did not finish within 50 ms\n"]);
});

Deno.test("a loop of small reads lets the event loop turn", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("state"), "waiting");
  setTimeout(() => Deno.writeTextFileSync(dir("state"), "done"));
  for (let reads = 0; await success(File.readText(dir("state"))) !== "done"; reads++) assert(reads < 20_000);
});
