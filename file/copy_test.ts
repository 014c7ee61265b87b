import { File, IO } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { failure, rejection, start, success, tempDir, until } from "../tests/_helpers.ts";
import { spawn } from "../tests/_process.ts";
import { plant, snapshot } from "../tests/_trees.ts";

const TREE = { "a.txt": "a", "sub/b.txt": "b", "sub/link": "-> ../a.txt", "empty/": "" };
const reasonOf = async (io: IO<File.FileError, unknown>) => (await failure(io, "FileError")).reason;
const otherDevice = () => tempDir({ dir: "/dev/shm" });

Deno.test("copy and move carry a tree with its links and modes, also across devices", async () => {
  for (const makeTarget of [tempDir, otherDevice]) {
    using dir = tempDir();
    using target = makeTarget();
    plant(dir("from"), TREE);
    Deno.chmodSync(dir("from/a.txt"), 0o751);
    Deno.utimeSync(dir("from/a.txt"), 1_000, 1_000);
    assertEquals(await success(File.copy(dir("from"), target("copy"))), target("copy"));
    assertEquals(await success(File.move(dir("from"), target("moved"))), target("moved"));
    assertEquals([dir.names(), target.names()], [[], ["copy", "moved"]]);
    for (const name of ["copy", "moved"]) {
      assertEquals(snapshot(target(name)), TREE);
      assertEquals(Deno.statSync(target(`${name}/a.txt`)).mode! & 0o777, 0o751);
    }
    assertEquals(Deno.statSync(target("moved/a.txt")).mtime, new Date(1_000_000));
  }
});

Deno.test("a target is replaced only with overwrite", async () => {
  for (const makeTarget of [tempDir, otherDevice]) {
    for (const transfer of [File.copy, File.move]) {
      using dir = tempDir();
      using target = makeTarget();
      plant(dir.path, { a: "new" });
      plant(target.path, { a: "old" });
      assertStringIncludes(
        (await failure(transfer(dir("a"), target("a")), "FileError")).message,
        "{ overwrite: true }",
      );
      assertEquals(snapshot(target.path), { a: "old" });
      await success(transfer(dir("a"), target("a"), { overwrite: true }));
      assertEquals(snapshot(target.path), { a: "new" });
    }
  }
});

Deno.test("what would lose data is refused, and changes nothing", async () => {
  using dir = tempDir();
  const tree = { "d/a": "a", "d/sub/b": "b", "alias": "-> d", "link": "-> d/a", "full/c": "c" };
  plant(dir.path, tree);
  for (const transfer of [File.copy, File.move]) {
    for (
      const [from, to, reason] of [
        ["d/a", "d/a", "InvalidPath"],
        ["d/a", "alias/a", "InvalidPath"],
        ["d/a", "link", "InvalidPath"],
        ["link", "d/a", "InvalidPath"],
        ["d", "d/sub/inner", "InvalidPath"],
        ["d", "alias/inner", "InvalidPath"],
        ["d/sub", "d", "InvalidPath"],
        ["d/a", "d", "IsADirectory"],
        ["d", "full/c", "NotADirectory"],
        ["none", "d/a", "NotFound"],
        ["d/a", "no/folder", "NotFound"],
      ]
    ) {
      assertEquals<string>(
        await reasonOf(transfer(dir(from), dir(to), { overwrite: true })),
        reason,
        `${from} to ${to}`,
      );
    }
  }
  assertEquals(await reasonOf(File.move(dir("d"), dir("full"), { overwrite: true })), "NotEmpty");
  assertEquals(snapshot(dir.path), tree);
});

Deno.test("a copy with overwrite merges folders, and follows no link inside the target", async () => {
  using dir = tempDir();
  plant(dir.path, {
    "from/a": "new",
    "from/sub/b": "b",
    "to/a": "-> ../outside",
    "to/kept": "kept",
    "outside": "safe",
  });
  await success(File.copy(dir("from"), dir("to"), { overwrite: true }));
  assertEquals(snapshot(dir("to")), { "a": "new", "kept": "kept", "sub/b": "b" });
  assertEquals(Deno.readTextFileSync(dir("outside")), "safe");
});

Deno.test("a copy or a move that fails midway or is cancelled leaves the source whole, and no target", async () => {
  using dir = tempDir();
  using target = otherDevice();
  const many = Object.fromEntries(Array.from({ length: 1_000 }, (_, index) => [`${index}`, "x"]));
  plant(dir("many"), many);
  plant(dir("odd"), { a: "a" });
  plant(dir("unnamed"), { a: "a" });
  await spawn("sh", ["-c", "mkfifo odd/pipe; echo x >unnamed/$(printf '\\351')"], { cwd: dir.path }).ended;
  for (const transfer of [File.copy, File.move]) {
    assertStringIncludes((await failure(transfer(dir("odd"), target("to")), "FileError")).message, "pipe");
    assertStringIncludes((await failure(transfer(dir("unnamed"), target("to")), "FileError")).message, "UTF-8");
    const cancel = start(transfer(dir("many"), target("to")));
    await until(() => target.names().length > 0);
    await cancel();
    assertEquals([target.names(), dir.names("odd"), snapshot(dir("many"))], [[], ["a", "pipe"], many]);
  }
});

Deno.test("of 20 copies to one new path, one wins whole", async () => {
  using dir = tempDir();
  plant(dir("from"), Object.fromEntries(Array.from({ length: 20 }, (_, index) => [index, `${index}`])));
  const copies = dir.names("from").map((name) => IO.either(File.copy(dir(`from/${name}`), dir("to"))));
  const won = (await success(IO.all(copies))).map(({ _tag }) => _tag === "Right");
  assert(won.indexOf(true) === won.lastIndexOf(true));
  assertEquals([Deno.readTextFileSync(dir("to")), dir.names()], [dir.names("from")[won.indexOf(true)], ["from", "to"]]);
});

Deno.test("a .. after a link leads where the system says, and a final slash does not follow a link", async () => {
  using dir = tempDir();
  using target = otherDevice();
  plant(dir.path, {
    "real/sub/": "",
    "real/data/f": "meant",
    "data/f": "unrelated",
    "link": "-> real/sub",
    "alias": "-> data",
    "new/f": "new",
  });
  const meant = dir("link/../data");
  await success(File.copy(meant, target("copy")));
  await success(File.copy(dir("new"), meant, { overwrite: true }));
  await success(File.move(meant, target("moved")));
  await success(File.move(dir("alias/"), target("link")));
  assertEquals(snapshot(target.path), { "copy/f": "meant", "moved/f": "new", "link": "-> data" });
  assertEquals(await reasonOf(File.remove(dir("data/f/"))), "NotADirectory");
  assertEquals(await reasonOf(File.ignoreNotFound(File.move(dir("data/f"), dir("none/f")))), "NotFound");
  assertEquals(await reasonOf(File.copy(dir("data/f"), "/proc/self/fd/1", { overwrite: true })), "Other");
  assertEquals(snapshot(dir("data")), { f: "unrelated" });
});

Deno.test("a copy leaves out what skip is true for, also when it merges", async () => {
  using dir = tempDir();
  plant(dir.path, { "from/a": "a", "from/sub/b": "b", "from/sub/.git/c": "c", "old/sub/.git/c": "kept" });
  const asked: string[] = [];
  const skip = ({ name, path }: File.Entry) => asked.push(path) > 0 && name === ".git";
  await success(File.copy(dir("from"), dir("new"), { skip }));
  assertEquals(asked, ["a", "sub", "sub/.git", "sub/b"].map((path) => dir(`from/${path}`)));
  await success(File.copy(dir("from"), dir("old"), { skip, overwrite: true }));
  assertEquals(snapshot(dir("new")), { "a": "a", "sub/b": "b" });
  assertEquals(snapshot(dir("old")), { "a": "a", "sub/b": "b", "sub/.git/c": "kept" });
  const broken = File.copy(dir("from"), dir("none"), { skip: () => assert(false, "broken") as never });
  assertStringIncludes(String(await rejection(broken)), "broken");
  assertEquals(dir.names(), ["from", "new", "old"]);
});

Deno.test("a copy of a path that is itself a link copies what it points to", async () => {
  using dir = tempDir();
  plant(dir.path, { "file": "text", "link": "-> file" });
  await success(File.copy(dir("link"), dir("copy")));
  assertEquals(snapshot(dir.path).copy, "text");
});
