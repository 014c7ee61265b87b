import { File } from "@penstock/fp";
import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { failure, success, tempDir } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";

Deno.test("each cause has its reason, and the error has the path", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("file"), "");
  Deno.symlinkSync("loop", dir("loop"));
  const write = (path: string) => File.writeText(path, "text");
  for (
    const [operation, path, reason] of [
      [File.readText, dir("missing"), "NotFound"],
      [File.stat, dir("missing"), "NotFound"],
      [File.remove, dir("missing"), "NotFound"],
      [write, dir("missing/file"), "NotFound"],
      [File.readText, dir.path, "IsADirectory"],
      [write, dir.path, "IsADirectory"],
      [write, dir("new/"), "IsADirectory"],
      [File.readText, dir("file/x"), "NotADirectory"],
      [write, dir("file/x"), "NotADirectory"],
      [File.mkdirAll, dir("file"), "AlreadyExists"],
      [File.remove, dir.path, "NotEmpty"],
      [write, "/dev/full", "NoSpace"],
      [write, dir("x".repeat(300)), "InvalidPath"],
      [write, dir("loop"), "InvalidPath"],
      [File.readText, "a\0b", "InvalidPath"],
      [File.remove, "", "InvalidPath"],
    ] as const
  ) {
    const error = await failure(operation(path), "FileError");
    assertEquals([error.reason, error.path], [reason, path], error.message);
  }
  assertEquals(dir.names(), ["file", "loop"]);
});

Deno.test("a message keeps a path on one line, and a URL's secrets out", async () => {
  assertEquals(
    (await failure(File.stat("a\n\x1b[2J"), "FileError")).message,
    'Cannot stat "a\\n\\u001b[2J": it does not exist',
  );
  const error = await failure(File.readText(new URL("https://ada:secret@example.com/a?secret")), "FileError");
  assertEquals(error.reason, "InvalidPath");
  assertFalse(JSON.stringify(error).includes("secret"));
});

Deno.test("a missing Deno permission is NotCapable, and names the flag", async () => {
  using dir = tempDir();
  const source = `
    const path = "${dir("a")}";
    const ios = [File.readText(path), File.exists(path), File.writeText(path, ""), File.appendText(path, ""),
      File.mkdirAll(path), File.remove(path), File.withTempDir(IO.succeed)];
    console.log(JSON.stringify((await IO.forEach(ios, IO.either)).right.map(({ left }) => left)));`;
  const errors: File.FileError[] = JSON.parse((await script(source).ended).stdout);
  assertEquals(errors.map(({ reason }) => reason), Array(7).fill("NotCapable"));
  errors.forEach(({ message }, index) => assertStringIncludes(message, index < 3 ? "--allow-read" : "--allow-write"));
});

Deno.test("with a permission for one file, an atomic write says what it needs, and a plain one works", async () => {
  using dir = tempDir();
  const source = `
    console.log((await File.writeText("${dir("a")}", "atomic")).left.message);
    await IO.main(IO.forEach([File.writeText("${dir("a")}", "in ", { atomic: false }), File.appendText("${
    dir("a")
  }", "place")], (io) => io));`;
  for (const flags of [[], [`--allow-read=${dir("a")}`]]) {
    const { stdout } = await script(source, [`--allow-write=${dir("a")}`, ...flags]).ended;
    assertStringIncludes(stdout, `for the folder "${dir.path}". With { atomic: false }`);
    assertEquals(Deno.readTextFileSync(dir("a")), "in place");
  }
});

Deno.test("what the system forbids is PermissionDenied, and a read-only file is not replaced", async () => {
  using dir = tempDir();
  Deno.chmodSync(dir.path, 0o777);
  Deno.writeTextFileSync(dir("secret"), "old", { mode: 0o000 });
  Deno.writeTextFileSync(dir("locked"), "old", { mode: 0o444 });
  const source = `
    if (Deno.uid() === 0) process.seteuid(65534);
    console.log((await File.readText("${dir("secret")}")).left.reason, (await File.writeText("${
    dir("locked")
  }", "new")).left.reason);`;
  assertEquals((await script(source, ["-A"]).ended).stdout, "PermissionDenied PermissionDenied\n");
  assertEquals(await success(File.readText(dir("locked"))), "old");
});
