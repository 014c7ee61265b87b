// What must hold on Linux, macOS and Windows alike. These tests use no shell, and no path of one system.

import { File, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals } from "@std/assert";
import { join, SEPARATOR } from "@std/path";
import { failure, success, tempDir } from "../tests/_helpers.ts";
import { plant } from "../tests/_trees.ts";

Deno.test("a move changes the case of a file's or a folder's name", async () => {
  using dir = tempDir();
  plant(dir.path, { "readme": "", "docs/a": "" });
  for (const name of ["readme", "docs"]) await success(File.move(dir(name), dir(name.toUpperCase())));
  assertEquals(dir.names(), ["DOCS", "README"]);
});

Deno.test("a copy carries a relative link to a folder, and a read-only file", async () => {
  using dir = tempDir();
  plant(dir.path, { "from/sub/a": "text", "old": "" });
  Deno.symlinkSync("sub", dir("from/link"), { type: "dir" });
  Deno.chmodSync(dir("from/sub/a"), 0o444);
  await success(File.copy(dir("from"), dir("to")));
  await success(File.copy(dir("to/link/a"), dir("old"), { overwrite: true }));
  assertEquals([Deno.readLinkSync(dir("to/link")), Deno.readTextFileSync(dir("old"))], ["sub", "text"]);
  assertEquals(Deno.statSync(dir("old")).mode! & 0o222, 0);
});

Deno.test("a glob and a removal take the system's own paths", async () => {
  using dir = tempDir();
  plant(dir.path, { "site/public/a.js": "" });
  const above = [dir.path, "site", "public", ".."].join(SEPARATOR);
  assertEquals((await failure(File.remove(above, { recursive: true }), "FileError")).reason, "InvalidPath");
  const found = pipe(File.glob(join(dir.path, "**", "*.js")), Stream.map(({ path }) => path), Stream.collect);
  assertEquals(await success(found), [join(dir.path, "site", "public", "a.js")]);
});

Deno.test("a write and the appends after it land in order, and the null device takes a write", async () => {
  using dir = tempDir();
  const appends = ["b", "c"].map((text) => File.appendText(join(dir.path, "log"), text));
  await Promise.all([File.writeText(dir("log"), "a"), ...appends].map(success));
  assertEquals(Deno.readTextFileSync(dir("log")), "abc");
  await success(File.writeText(Deno.build.os === "windows" ? "NUL" : "/dev/null", "gone"));
});
