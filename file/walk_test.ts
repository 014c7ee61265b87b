import { Either, File, IO } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { failure, rejection, tempDir } from "../tests/_helpers.ts";
import { script, spawn } from "../tests/_process.ts";
import { pathsIn, plant } from "../tests/_trees.ts";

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

Deno.test("walk and glob do not pass over a folder whose name is not UTF-8", async () => {
  using dir = tempDir();
  await spawn("sh", ["-c", "mkdir $(printf '\\351')"], { cwd: dir.path }).ended;
  for (const stream of [File.walk(dir.path), File.glob("*/a", { root: dir.path })]) {
    assertStringIncludes((await failure(Stream.collect(stream), "FileError")).message, "not UTF-8");
  }
});

Deno.test("onError is told of what cannot be read, and the rest is found", async () => {
  using dir = tempDir();
  plant(dir.path, { "a/x.js": "", "shut/in/x.js": "", "to-shut": "-> shut/in", "z/x.js": "" });
  Deno.chmodSync(dir.path, 0o755);
  Deno.chmodSync(dir("shut"), 0);
  const source = `
    import * as Stream from "@penstock/fp/io/stream";
    if (Deno.uid() === 0) process.seteuid(65534);
    const onError = (error) => console.log(error.reason, error.path);
    for (const stream of [
      File.walk(".", { onError, followSymlinks: true }),
      File.glob("*/x.js", { onError }),
      File.glob("{a,z/../z}/*.js"),
      File.glob("**/*.js", { skip: ({ name }) => name === "shut" }),
      File.glob("**/*.js"),
      File.walk("shut", { onError }),
    ]) {
      const result = await Stream.collect(stream);
      console.log(result.right?.map(({ path }) => path).join(" ") ?? "failed at " + result.left.path);
    }`;
  const { stdout, stderr } = await script(source, ["-A"], { cwd: dir.path }).ended;
  Deno.chmodSync(dir("shut"), 0o700);
  assertEquals(stdout.trimEnd().split("\n"), [
    "PermissionDenied shut",
    "PermissionDenied to-shut",
    "a a/x.js shut to-shut z z/x.js",
    "PermissionDenied shut/x.js",
    "PermissionDenied to-shut",
    "a/x.js z/x.js",
    "a/x.js z/../z/x.js",
    "a/x.js z/x.js",
    "failed at shut",
    "failed at shut",
  ], stderr);
});

Deno.test("what onError returns is waited for, and can end the stream", async () => {
  using dir = tempDir();
  await spawn("sh", ["-c", "mkdir $(printf 'a\\351') b"], { cwd: dir.path }).ended;
  const walk = (onError: (error: File.FileError) => unknown) => File.walk(dir.path, { onError });
  assertEquals(await pathsIn(dir.path, walk(({ reason }) => File.appendText(dir("b/log"), reason))), [
    "a\uFFFD",
    "b",
    "b/log",
  ]);
  assertEquals((await failure(Stream.collect(walk(IO.fail)), "FileError")).reason, "NotFound");
  assertEquals(await rejection(Stream.collect(walk(() => Either.left("untyped")))), "untyped");
});
