import { Either, File, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { failure, start, success, tempDir, until } from "../tests/_helpers.ts";

Deno.test("exists() is false below a file, and for a dangling link", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("file"), "");
  Deno.symlinkSync("nowhere", dir("link"));
  assertEquals(await success(IO.forEach(["file", "file/x", "link"].map(dir), File.exists)), [true, false, false]);
});

Deno.test("mkdirAll() makes each level, may be repeated, and gives the path", async () => {
  using dir = tempDir();
  const make = File.mkdirAll(dir("my/nested/dir"), { mode: 0o700 });
  assertEquals([await success(make), await success(make)], [dir("my/nested/dir"), dir("my/nested/dir")]);
  assertEquals((await success(File.stat(dir("my/nested/dir")))).mode! & 0o777, 0o700);
});

Deno.test("remove() takes a link away, and never what it points to", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir("kept/inside"), { recursive: true });
  for (const path of ["link", "link/"]) {
    Deno.symlinkSync("kept", dir("link"));
    await success(File.remove(dir(path), { recursive: true }));
    assertEquals([dir.names(), dir.names("kept")], [["kept"], ["inside"]]);
  }
});

Deno.test("withTempDir() removes its folder after a failure, a cancellation, or its own removal", async () => {
  using dir = tempDir();
  const filled = (then: IO<string, unknown>) =>
    File.withTempDir((temp) => pipe(File.writeText(`${temp}/a`, ""), IO.flatMap(() => then)), {
      dir: dir.path,
      prefix: "t-",
    });
  assertEquals(await filled(IO.fail("down")), Either.left("down"));
  const cancel = start(filled(IO.never));
  await until(() => dir.names()[0]?.startsWith("t-"));
  await cancel();
  await success(File.withTempDir(File.remove, { dir: dir.path }));
  assertEquals(dir.names(), []);
});

Deno.test("remove() refuses a path that ends in . or .., before it removes anything", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir("kept/inside"), { recursive: true });
  for (const path of ["kept/.", "kept/inside/../"]) {
    assertEquals((await failure(File.remove(dir(path), { recursive: true }), "FileError")).reason, "InvalidPath");
  }
  assertEquals(dir.names("kept"), ["inside"]);
});
