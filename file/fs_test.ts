import { File, type IO } from "@penstock/fp";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { z } from "zod";
import { failure, success, tempDir, utf16, utf8 } from "../tests/_helpers.ts";
import { plant } from "../tests/_trees.ts";

const FILES = {
  "a.txt": "é",
  "sub/b.json": utf16('{"n":1}', "le"),
  "sub/legacy": new Uint8Array([0xe9]),
  "__proto__/x": "x",
  "empty/": "",
};
const reasonOf = async (io: IO<File.FileError | { _tag: "TooLargeError" }, unknown>) =>
  (await failure(io, "FileError")).reason;

for (const kind of ["dirFS", "memoryFS"]) {
  const test = (title: string, body: (fs: File.FS) => Promise<void>) =>
    Deno.test(`${kind} ${title}`, async () => {
      using dir = tempDir();
      plant(dir.path, { secret: "outside" });
      plant(dir("root"), FILES);
      await body(kind === "dirFS" ? File.dirFS(dir("root")) : File.memoryFS(FILES));
    });

  test("reads bytes, text and JSON as File does", async ({ readBytes, readText, readJson }) => {
    (await success(readBytes("a.txt"))).fill(0);
    assertEquals(await success(readBytes("./sub/../a.txt")), utf8("é"));
    assertEquals(await success(readText("__proto__/x")), "x");
    assertEquals(await success(readJson("sub//b.json", { schema: z.object({ n: z.number() }) })), { n: 1 });
    assertEquals(await success(readText("sub/legacy", { encoding: "latin1" })), "é");
    assertStringIncludes((await failure(readText("sub/legacy"), "DecodeError")).message, '"sub/legacy"');
    await failure(readBytes("a.txt", { maxBytes: 1 }), "TooLargeError");
  });

  test("lists and describes", async ({ readDir, stat }) => {
    assertEquals((await success(readDir("."))).map(({ path }) => path), ["__proto__", "a.txt", "empty", "sub"]);
    assertEquals((await success(readDir("sub")))[0], {
      name: "b.json",
      path: "sub/b.json",
      isFile: true,
      isDirectory: false,
      isSymlink: false,
    });
    assertEquals(await success(readDir("empty")), []);
    const [file, folder] = [await success(stat("a.txt")), await success(stat("sub"))];
    assertEquals([file.isFile, file.size, folder.isDirectory, folder.size], [true, 2, true, 0]);
  });

  test("says why a path is wrong, and lets none lead out", async ({ readBytes, readDir, stat }) => {
    assertEquals(await reasonOf(readBytes("constructor")), "NotFound");
    assertEquals(await reasonOf(readBytes("sub")), "IsADirectory");
    assertEquals(await reasonOf(readBytes("a.txt/x")), "NotADirectory");
    assertEquals(await reasonOf(readDir("a.txt")), "NotADirectory");
    for (const path of ["..", "../secret", "sub/../../secret", "../root/a.txt", "/a.txt", "", "a\0"]) {
      for (const operation of [readBytes, readDir, stat]) assertEquals(await reasonOf(operation(path)), "InvalidPath");
    }
  });
}

Deno.test("no link leads out of a dirFS, or tells what is outside", async () => {
  using dir = tempDir();
  plant(dir.path, {
    "root/a": "a",
    "root/inside": "-> a",
    "root/up": "-> ..",
    "root/absolute": `-> ${dir("root-2/secret")}`,
    "root/sibling": "-> ../root-2",
    "root/nowhere": "-> ../none",
    "root-2/secret": "outside",
    "alias": "-> root",
  });
  const fs = File.dirFS(dir("alias"));
  assertEquals(await success(fs.readText("inside")), "a");
  for (const path of ["up", "up/root/a", "absolute", "sibling/secret", "sibling/none", "nowhere"]) {
    for (const operation of [fs.readBytes, fs.readDir, fs.stat]) {
      assertEquals(await reasonOf(operation(path)), "InvalidPath");
    }
  }
});

Deno.test("memoryFS refuses files that no disk could hold", () => {
  for (const path of ["a/b", "../b", "/b", "./a"]) {
    assertThrows(() => File.memoryFS({ a: "", [path]: "" }), TypeError, path);
  }
});
