import { Either, File, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { failure, SEEDED, start, success, tempDir, until, utf16 } from "../tests/_helpers.ts";
import { script, spawn } from "../tests/_process.ts";

Deno.test("readLines gives the same lines for a large file, however it was saved", async () => {
  using dir = tempDir();
  const lines = Array.from({ length: 30_000 }, (_, index) => `${index} é🌊`);
  for (const end of ["\n", "\r\n", "\r"]) {
    const text = lines.join(end);
    for (const content of [text, `\uFEFF${text}${end}`, utf16(text, "le"), utf16(text, "be")]) {
      await (typeof content === "string" ? Deno.writeTextFile(dir("a"), content) : Deno.writeFile(dir("a"), content));
      assertEquals((await success(Stream.collect(File.readLines(dir("a"))))).join("|"), lines.join("|"));
    }
  }
});

Deno.test("readLines names the file in each failure, and closes it when stopped early", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir("a"), new Uint8Array([97, 97, 10, 0xe9, 10]));
  const read = (name: string, options = {}) => Stream.collect(File.readLines(dir(name), options));
  assertEquals((await failure(read("none"), "FileError")).reason, "NotFound");
  assertEquals((await failure(read("."), "FileError")).reason, "IsADirectory");
  assertStringIncludes((await failure(read("a"), "DecodeError")).message, `"${dir("a")}": byte 0xE9 on line 2`);
  assertStringIncludes(
    (await failure(read("a", { maxLineBytes: 1 }), "TooLargeError")).message,
    `"${dir("a")}": line 1`,
  );
  await failure(Stream.collect(File.readLines("/dev/zero", { encoding: "utf-8" })), "TooLargeError");
  assertEquals(await success(pipe(File.readLines(dir("a")), Stream.take(1), Stream.collect)), ["aa"]);
});

Deno.test("a line from a pipe comes before the next is written", async () => {
  using dir = tempDir();
  await spawn("mkfifo", [dir("pipe")]).ended;
  const seen: string[] = [];
  const reading = IO.run(pipe(File.readLines(dir("pipe")), Stream.forEach((line) => seen.push(line))));
  {
    using writer = await Deno.open(dir("pipe"), { write: true });
    for (const line of ["a", "b"]) {
      await writer.write(new TextEncoder().encode(`${line}\n`));
      await until(() => seen.includes(line));
    }
  }
  await success(reading);
  assertEquals(seen, ["a", "b"]);
});

Deno.test("a sink writes text and bytes in order, also a character cut in two, onto the file being read", async () => {
  using dir = tempDir();
  const pieces = Stream.concat(
    ...["a\ud83c", "\udf0a", new Uint8Array([10]), "b"].map((piece) => Stream.fromIterable([piece])),
  );
  await success(pipe(pieces, Stream.into(File.sink(dir("a")))));
  await success(pipe(File.readLines(dir("a")), Stream.map((line) => `${line}!`), Stream.into(File.sink(dir("a")))));
  assertEquals(Deno.readTextFileSync(dir("a")), "a🌊!b!");
  await success(pipe(Stream.empty, Stream.into(File.sink(dir("a")))));
  assertEquals([Deno.readTextFileSync(dir("a")), dir.names()], ["", ["a"]]);
});

Deno.test("a sink keeps what it was given, even if the source fills the same buffer again", async () => {
  using dir = tempDir();
  const buffer = new Uint8Array(1);
  const reused = pipe(
    Stream.fromIterable([97, 98, 99]),
    Stream.into(pipe(File.sink(dir("a")), Stream.mapSink((byte: number) => buffer.fill(byte)))),
  );
  await success(reused);
  assertEquals(Deno.readTextFileSync(dir("a")), "abc");
});

Deno.test("a sink whose stream fails or is cancelled leaves the old content, and no temporary file", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a"), "old");
  const after = (end: IO<string, never>) =>
    pipe(Stream.concat(Stream.fromIterable(["new"]), Stream.fromReader(() => end)), Stream.into(File.sink(dir("a"))));
  assertEquals(await after(IO.fail("cut")), Either.left("cut"));
  const cancel = start(after(IO.never));
  await until(() => dir.names().some((name) => name !== "a" && Deno.statSync(dir(name)).size > 0));
  await cancel();
  assertEquals([Deno.readTextFileSync(dir("a")), dir.names()], ["old", ["a"]]);
});

Deno.test("a sink that cannot be opened fails before the stream is read", async () => {
  using dir = tempDir();
  const untouched = Stream.fromReader(() => IO.sync(() => assert(false) as never));
  const both = Stream.tee(File.sink(dir("a")), File.sink(dir("no/b")));
  assertEquals((await failure(pipe(untouched, Stream.into(both)), "FileError")).reason, "NotFound");
  assertEquals(dir.names(), []);
});

Deno.test("a writer that is killed at any moment leaves a whole file", async () => {
  using dir = tempDir();
  const SIZE = 2_000_000;
  const source = `
    import * as Stream from "@penstock/fp/io/stream";
    const path = ${JSON.stringify(dir("a"))};
    for (let round = 1;; round++) {
      const bytes = new Uint8Array(${SIZE}).fill(round);
      Either.getOrThrow(await File.writeBytes(path, bytes));
      if (round === 1) console.log("writing");
      const quarters = Stream.fromIterable(Array(4).fill(new Uint8Array(${SIZE / 4}).fill(-round)));
      Either.getOrThrow(await pipe(quarters, Stream.into(File.sink(path))));
      Deno.writeFileSync(path + ".source", bytes);
      Either.getOrThrow(await File.copy(path + ".source", path, { overwrite: true }));
    }`;
  for (const delay of fc.sample(fc.nat(60), { ...SEEDED, numRuns: 20 })) {
    await using child = script(source, ["-A"]);
    await child.prints("writing");
    await IO.sleep(delay);
    child.kill("SIGKILL");
    assertEquals((await child.ended).signal, "SIGKILL");
    const bytes = Deno.readFileSync(dir("a"));
    assert(bytes.length === SIZE && bytes.every((byte) => byte === bytes[0]), `torn after ${delay} ms`);
  }
});
