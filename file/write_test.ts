import { File, IO } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { failure, start, success, tempDir, until, utf16 } from "../tests/_helpers.ts";
import { scriptArguments, spawn } from "../tests/_process.ts";
import { writeFully } from "./_write/writer.ts";

const modeOf = (path: string) => Deno.statSync(path).mode! & 0o777;

/** Runs a script after a shell command that sets its limits. */
function underShell(setUp: string, source: string) {
  return spawn("sh", [
    "-c",
    `${setUp}; exec "$@"`,
    "sh",
    Deno.execPath(),
    ...scriptArguments(source, ["-A", "--no-code-cache"]),
  ]).ended;
}

Deno.test("a new file gets the usual mode under the umask, and an old one keeps its own", async () => {
  using dir = tempDir();
  await underShell("umask 027", `await File.writeText("${dir("a")}", "new")`);
  assertEquals(modeOf(dir("a")), 0o640);
  Deno.chmodSync(dir("a"), 0o766);
  await success(File.writeText(dir("a"), "newer"));
  assertEquals(modeOf(dir("a")), 0o766);
  for (const atomic of [true, false]) {
    Deno.chmodSync(dir("a"), 0o644);
    await success(File.writeText(dir("a"), "secret", { mode: 0o600, atomic }));
    assertEquals(modeOf(dir("a")), 0o600);
  }
});

Deno.test("a write goes through symbolic links, also dangling ones in a linked folder", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir("real/sub"), { recursive: true });
  Deno.symlinkSync("real/sub", dir("linked"));
  Deno.symlinkSync("../target", dir("real/sub/link"));
  for (const text of ["made", "replaced"]) {
    await success(File.writeText(dir("linked/link"), text));
    assertEquals(Deno.readTextFileSync(dir("real/target")), text);
  }
  assert(Deno.lstatSync(dir("real/sub/link")).isSymlink);
});

Deno.test("20 writers on one path leave the last one's value, and no temporary file", async () => {
  using dir = tempDir();
  const texts = Array.from({ length: 20 }, (_, index) => `${index} `.repeat(50_000));
  await Promise.all(texts.map((text) => success(File.writeText(dir("a"), text))));
  assert(Deno.readTextFileSync(dir("a")) === texts.at(-1));
  assertEquals(dir.names(), ["a"]);
});

Deno.test("with overwrite: false, just one of 20 writers wins", async () => {
  for (const atomic of [true, false]) {
    using dir = tempDir();
    const write = (n: number) => IO.either(File.writeText(dir("a"), `${n}`, { overwrite: false, atomic }));
    const results = await success(IO.forEach(Array(20).keys(), write, { concurrency: 20 }));
    const reasons = results.map((result) => result._tag === "Left" ? result.left.reason : "won");
    assertEquals(reasons.toSorted(), [...Array(19).fill("AlreadyExists"), "won"]);
    assertEquals([Deno.readTextFileSync(dir("a")), dir.names()], [`${reasons.indexOf("won")}`, ["a"]]);
  }
});

Deno.test("a cancelled write leaves the old content, and no temporary file", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a"), "old");
  const cancel = start(File.writeBytes(dir("a"), new Uint8Array(1_000_000_000)));
  await until(() => dir.names().length > 1);
  await cancel();
  assertEquals([Deno.readTextFileSync(dir("a")), dir.names()], ["old", ["a"]]);
});

Deno.test("a write or an append that fails midway leaves the old content, and no temporary file", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a"), "old");
  for (const write of ["writeText", "appendText"]) {
    const source = `await IO.main(File.${write}("${dir("a")}", "x".repeat(200_000_000)))`;
    const { code, stderr } = await underShell("trap '' XFSZ; ulimit -f 131072", source);
    assertStringIncludes(stderr, "File too large");
    assertEquals([code, Deno.statSync(dir("a")).size, dir.names()], [1, 3, ["a"]]);
  }
});

Deno.test("a short write is carried on", async () => {
  const written: number[] = [];
  await writeFully({ write: (bytes) => Promise.resolve(written.push(bytes[0]) && 1) }, new Uint8Array([1, 2, 3]));
  assertEquals(written, [1, 2, 3]);
});

Deno.test("a device, and standard output that leads to a file, are written directly", async () => {
  using dir = tempDir();
  await success(File.writeText("/dev/null", "gone"));
  await underShell(
    `exec >>"${dir("out")}"`,
    `console.log("a"); await File.writeText("/dev/stdout", "b\\n"); console.log("c")`,
  );
  assertEquals(Deno.readTextFileSync(dir("out")), "a\nb\nc\n");
});

Deno.test("what cannot be stored faithfully is refused, and the file stays", async () => {
  using dir = tempDir();
  await success(File.writeJson(dir("a"), { kept: [1], left: undefined }));
  for (
    const [io, cause] of [
      [File.writeJson(dir("a"), { total: NaN }), 'NaN at "total"'],
      [File.writeJson(dir("a"), undefined), "undefined"],
      [File.writeText(dir("a"), "🌊".slice(0, 1)), "surrogate"],
      [File.writeText(dir("a"), undefined as never), "undefined"],
    ] as const
  ) assertStringIncludes((await failure(io, "FileError")).message, cause);
  assertEquals(Deno.readTextFileSync(dir("a")), '{\n  "kept": [\n    1\n  ]\n}\n');
});

Deno.test("the longest name that the system allows can be written", async () => {
  using dir = tempDir();
  await success(File.writeText(dir("n".repeat(255)), ""));
  assertEquals(dir.names(), ["n".repeat(255)]);
});

Deno.test("appends at the same time all arrive whole, and UTF-16 is not garbled", async () => {
  using dir = tempDir();
  const lines = Array.from({ length: 50 }, (_, index) => `${index}`.repeat(1_000));
  await success(IO.all(lines.map((line) => File.appendText(dir("log"), `${line}\n`))));
  assertEquals(Deno.readTextFileSync(dir("log")).trimEnd().split("\n").sort(), lines.toSorted());
  Deno.writeFileSync(dir("wide"), utf16("a", "le"));
  assertStringIncludes((await failure(File.appendText(dir("wide"), "b"), "FileError")).message, "UTF-16");
});

Deno.test("a link is followed as the system follows it", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir("real/deep"), { recursive: true });
  await spawn("sh", ["-c", "ln -s real/deep short; ln -s short/../target dangling; ln -s /dev/stdout log"], {
    cwd: dir.path,
  }).ended;
  await success(File.writeText(dir("dangling"), "here"));
  assertEquals(Deno.readTextFileSync(dir("real/target")), "here");
  await underShell(
    `exec >>"${dir("out")}"`,
    `console.log("a"); await File.writeText("${dir("log")}", "b\\n"); console.log("c")`,
  );
  assertEquals(Deno.readTextFileSync(dir("out")), "a\nb\nc\n");
});

Deno.test("a mode that is no mode is misuse", () => {
  for (const mode of [NaN, -1, 0o10000, 1.5]) {
    for (
      const misuse of [
        () => File.writeText("a", "", { mode }),
        () => File.sink("a", { mode }),
        () => File.mkdirAll("a", { mode }),
      ]
    ) {
      assertThrows(misuse, RangeError, "mode");
    }
  }
});

Deno.test("with bigInts, a record that is read and saved keeps a 19-digit id", async () => {
  using dir = tempDir();
  const text = '{"id":1234567890123456789,"n":1}\n';
  const options = { bigInts: true, indent: 0 };
  Deno.writeTextFileSync(dir("a"), text);
  for (
    const read of [
      File.readJson(dir("a"), options),
      File.dirFS(dir.path).readJson("a", options),
      File.memoryFS({ a: text }).readJson("a", options),
    ]
  ) assertEquals(await success(read), { id: 1234567890123456789n, n: 1 });
  const record = await success(File.readJson(dir("a"), options));
  await success(File.writeJson(dir("b"), record, options));
  assertEquals(Deno.readTextFileSync(dir("b")), text);
  assertStringIncludes((await failure(File.writeJson(dir("b"), record), "FileError")).message, "bigInts");
});
