import { File, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { failure, success, tempDir } from "../tests/_helpers.ts";
import { spawn } from "../tests/_process.ts";
import { plant } from "../tests/_trees.ts";

const pathsIn = (root: string, entries: Stream.Stream<File.FileError, File.Entry>) =>
  success(pipe(entries, Stream.map(({ path }) => path.slice(root.length + 1)), Stream.collect));

Deno.test("walk goes by name, each folder before what it holds, as deep and as wide as it is told", async () => {
  using dir = tempDir();
  plant(dir.path, { "b/c/d": "", "b/a": "", "a": "", "Z": "" });
  const walk = (options?: File.WalkOptions) => pathsIn(dir.path, File.walk(dir.path, options));
  assertEquals(await walk(), ["Z", "a", "b", "b/a", "b/c", "b/c/d"]);
  assertEquals(await walk({ maxDepth: 1 }), ["Z", "a", "b"]);
  assertEquals(await walk({ skip: ({ name }) => name === "c" }), ["Z", "a", "b", "b/a"]);
  assertEquals((await failure(Stream.collect(File.walk(dir("none"))), "FileError")).reason, "NotFound");
  assertEquals((await failure(Stream.collect(File.walk(dir("a"))), "FileError")).reason, "NotADirectory");
});

Deno.test("walk ends on cycles of links, and lists links that lead nowhere", async () => {
  using dir = tempDir();
  plant(dir.path, { "a/to-b": "-> ../b", "b/to-a": "-> ../a", "b/up": "-> ..", "gone": "-> none", "self": "-> self" });
  assertEquals(await pathsIn(dir.path, File.walk(dir.path)), ["a", "a/to-b", "b", "b/to-a", "b/up", "gone", "self"]);
  assertEquals(
    (await pathsIn(dir.path, File.walk(dir.path, { followSymlinks: true }))).join(" "),
    "a a/to-b a/to-b/to-a a/to-b/up b b/to-a b/to-a/to-b b/up gone self",
  );
});

Deno.test("walk does not pass over a folder whose name is not UTF-8", async () => {
  using dir = tempDir();
  await spawn("sh", ["-c", "mkdir $(printf '\\351')"], { cwd: dir.path }).ended;
  assertStringIncludes((await failure(Stream.collect(File.walk(dir.path)), "FileError")).message, "not UTF-8");
});

Deno.test("glob matches below a root that is never read as a pattern", async () => {
  using dir = tempDir();
  const root = dir("[x]*");
  plant(root, { "a.ts": "", ".b.ts": "", "c.md": "", "src/d.ts": "", "src/deep/e.ts": "", "lib/f.ts": "" });
  for (
    const [pattern, expected] of Object.entries({
      "*.ts": ".b.ts a.ts",
      "./?.{ts,md}": "a.ts c.md",
      "**/*.ts": ".b.ts a.ts lib/f.ts src/d.ts src/deep/e.ts",
      "src/**": "src/d.ts src/deep src/deep/e.ts",
      "{src,lib}/[d-f].ts": "lib/f.ts src/d.ts",
      "{src/deep,lib}/*.ts": "lib/f.ts src/deep/e.ts",
      "*/": "lib src",
      "[^a.]*.*": "c.md",
      "{src,lib}/**": "lib/f.ts src/d.ts src/deep src/deep/e.ts",
      "src/{**,x}/*.ts": "src/d.ts src/deep/e.ts",
      "src/d.ts": "src/d.ts",
      "none/*": "",
      "a.ts/*": "",
    })
  ) assertEquals((await pathsIn(root, File.glob(pattern, { root }))).join(" "), expected, pattern);
  assertEquals(await pathsIn(root, File.glob(`${dir.path}/*/c.md`)), ["c.md"]);
  assertEquals((await failure(Stream.collect(File.glob("*", { root: dir("none") })), "FileError")).reason, "NotFound");
});

Deno.test("in a glob, ? is a whole character, and what is no pattern is misuse", async () => {
  using dir = tempDir();
  plant(dir.path, { "🌊.md": "", "a b-c,d.md": "" });
  assertEquals(await pathsIn(dir.path, File.glob("?.md", { root: dir.path })), ["🌊.md"]);
  assertEquals(await pathsIn(dir.path, File.glob("a\\ b-c,[d\\-]*", { root: dir.path })), ["a b-c,d.md"]);
  assertThrows(() => File.glob("[z-a]"), TypeError, "not a valid pattern");
});
