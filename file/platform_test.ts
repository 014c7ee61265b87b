// Windows and macOS as far as they can be simulated: by parameter, and by stubs that answer as those systems do.

import { File, type IO } from "@penstock/fp";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { stub } from "@std/testing/mock";
import { failure, success, tempDir } from "../tests/_helpers.ts";
import { plant, snapshot } from "../tests/_trees.ts";
import { isSame } from "./_system/entries.ts";
import { compile } from "./_glob/mod.ts";
import { comparable, endsInDots, isDescriptor, type OS, withoutFinalSeparators } from "./_system/platform.ts";

function pretend(os: OS) {
  const { build } = Deno;
  Object.assign(Deno, { build: { ...build, os } });
  return { [Symbol.dispose]: () => void Object.assign(Deno, { build }) };
}

const reasonOf = async (io: IO<File.FileError, unknown>) => (await failure(io, "FileError")).reason;

/** Makes the first `times` renames fail. */
function refusingRenames(times: number, error: Error) {
  const { rename } = Deno;
  return stub(Deno, "rename", (from, to) => times-- > 0 ? Promise.reject(error) : rename(from, to));
}

Deno.test("on Windows, a path that means its own folder or the one above is not removed or moved", async () => {
  using dir = tempDir();
  using _ = pretend("windows");
  const { calls, restore } = stub(Deno, "remove", () => Promise.resolve());
  using __ = { [Symbol.dispose]: restore };
  for (const end of ["\\..", "\\..\\", "/..\\/", "\\.", "\\.. ", "\\...", "\\ "]) {
    assertEquals(await reasonOf(File.remove(`C:\\site\\public${end}`, { recursive: true })), "InvalidPath", end);
    assertEquals(await reasonOf(File.move(`C:\\site\\public${end}`, dir("to"))), "InvalidPath", end);
  }
  assertEquals(calls, []);
  assertEquals(["C:..", "C:", "C:\\a..", "C:\\.a"].map((path) => endsInDots(path)), [true, true, false, false]);
  assertEquals(["a\\..", "...", "a/.."].map((path) => endsInDots(path, "linux")), [false, false, true]);
  assertEquals(await reasonOf(File.writeText(dir("new\\"), "")), "IsADirectory");
});

Deno.test("roots, devices and equal names are those of the system", () => {
  const bare = (os: OS) => ["C:\\a\\/", "C:\\", "//"].map((path) => withoutFinalSeparators(path, os));
  assertEquals([bare("windows"), bare("linux")], [["C:\\a", "C:\\", "/"], ["C:\\a\\", "C:\\", "/"]]);
  const paths = ["NUL", "C:\\a\\con", "\\\\.\\pipe\\p", "C:\\null", "/sys/a"];
  assertEquals(paths.map((path) => isDescriptor(path, "windows")), [true, true, true, false, false]);
  assertEquals(paths.map((path) => isDescriptor(path, "linux")), [false, false, false, false, true]);
  const isOne = (os: OS) => comparable("/Caf\u00e9", os) === comparable("/cafe\u0301", os);
  assertEquals([isOne("darwin"), isOne("linux")], [true, false]);
  const born = (ms: number) => ({ dev: 1, ino: 2 ** 60, birthtime: new Date(ms) }) as Deno.FileInfo;
  assertEquals([isSame(born(1), born(1)), isSame(born(1), born(2))], [true, false]);
});

Deno.test("a pattern has Windows' roots and separators, and macOS's Unicode forms", () => {
  const starts = (pattern: string) =>
    [...compile(pattern, "windows")].map(([root, { named }]) => [root, ...named.keys()]);
  assertEquals(starts("C:\\site\\*.js"), [["C:/", "site"]]);
  assertEquals(starts("\\\\host\\share\\{a,b}\\*"), [["//host/share/", "a", "b"]]);
  assertEquals(starts("\\[id\\]/*.tsx"), [["", "[id]"]]);
  const matches = (os: OS) => compile("caf\u00e9*", os).get("")!.tested.values().next().value!.test("cafe\u0301.md");
  assertEquals([matches("darwin"), matches("linux")], [true, false]);
});

Deno.test("on Windows, a name cannot carry a path past the checks of a dirFS", async () => {
  using dir = tempDir();
  using _ = pretend("windows");
  for (const path of ["link\\secret", "a:stream", "a/.. ", "nul"]) {
    assertEquals(await reasonOf(File.dirFS(dir.path).stat(path)), "InvalidPath", path);
  }
});

Deno.test("a rename is tried again while the file is busy for a moment", async () => {
  for (
    const [os, error] of [["linux", new Deno.errors.Busy()], ["windows", new Deno.errors.PermissionDenied()]] as const
  ) {
    using dir = tempDir();
    using _ = pretend(os);
    for (
      const io of [
        File.writeText(dir("a"), "new"),
        File.copy(dir("a"), dir("b"), { overwrite: true }),
        File.move(dir("b"), dir("c"), { overwrite: true }),
      ]
    ) {
      using _ = refusingRenames(2, error);
      await success<unknown>(io);
    }
    assertEquals(snapshot(dir.path), { a: "new", c: "new" });
  }
});

Deno.test("a target that is busy for good stays whole, and the failure names the way out", async () => {
  using dir = tempDir();
  plant(dir.path, { a: "old", b: "new" });
  using _ = refusingRenames(Infinity, new Deno.errors.Busy());
  const ios = [File.writeText(dir("a"), "new"), File.copy(dir("b"), dir("c"), { overwrite: true })];
  for (const { message } of await Promise.all(ios.map((io) => failure(io, "FileError")))) {
    assertStringIncludes(message, "{ atomic: false }");
  }
  assertEquals(snapshot(dir.path), { a: "old", b: "new" });
});

Deno.test("a move may change only the case of a name where case is ignored, and replaces no other file", async () => {
  using dir = tempDir();
  plant(dir.path, { "readme": "text", "b": "lower", "B": "upper" });
  assertEquals(await reasonOf(File.move(dir("b"), dir("B"))), "AlreadyExists");
  const { lstat } = Deno;
  using _ = stub(Deno, "lstat", (path) => lstat(String(path).replace("README", "readme")));
  await success(File.move(dir("readme"), dir("README")));
  assertEquals(snapshot(dir.path), { README: "text", b: "lower", B: "upper" });
});

Deno.test("on Windows, a copied link is given its kind, and a read-only file is writable while it is flushed", async () => {
  using dir = tempDir();
  plant(dir.path, { "from/sub/": "", "from/to-sub": "-> sub", "from/to-none": "-> none", "a": "new", "b": "old" });
  Deno.chmodSync(dir("a"), 0o444);
  const { open, symlink } = Deno;
  using _ = pretend("windows");
  using linking = stub(Deno, "symlink", (...args) => symlink(...args));
  using __ = stub(Deno, "open", (path, options) => {
    if (options?.write && !(Deno.statSync(path).mode! & 0o200)) throw new Deno.errors.PermissionDenied();
    return open(path, options);
  });
  await success(File.copy(dir("from"), dir("to")));
  assertEquals(linking.calls.map(({ args }) => args[2]), [{ type: "file" }, { type: "dir" }]);
  await success(File.copy(dir("a"), dir("b"), { overwrite: true }));
  assertEquals([Deno.readTextFileSync(dir("b")), Deno.statSync(dir("b")).mode! & 0o777], ["new", 0o444]);
});
