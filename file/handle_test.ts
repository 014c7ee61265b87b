import { Either, File, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { failure, rejection, start, success, tempDir, until, utf8 } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";

Deno.test("a file is made, written, and read whole and in part", async () => {
  using dir = tempDir();
  assertEquals(await success(pipe(File.create(dir("a")), File.writeAll("Hello, World!"))), "Hello, World!");
  assertEquals(await success(File.readAll(File.open(dir("a")))), utf8("Hello, World!"));
  assertEquals(await success(File.read(File.open(dir("a")), (file) => File.readAt(file, 0, 10))), utf8("Hello, Wor"));
  assertEquals(
    await success(File.write(File.create(dir("a")), (file) => IO.promise(() => file.write(utf8("Hello"))))),
    5,
  );
  await failure(File.readAll(File.open(dir("a")), { maxBytes: 4 }), "TooLargeError");
  await failure(File.readAll(File.open("/dev/zero"), { maxBytes: 1_000_000 }), "TooLargeError");
  const { path, operation } = await failure(pipe(File.open(dir("a")), File.writeAll("read-only")), "FileError");
  assertEquals([path, operation], [dir("a"), "write"]);
});

Deno.test("a handle is closed after a failure, a defect and a cancellation at any point", async () => {
  using dir = tempDir();
  const held: File.Handle[] = [];
  for (const using of [File.read, File.write]) {
    const use = (work: IO<string, never>) => using(File.create(dir("a")), (file) => (held.push(file), work));
    assertEquals(await use(IO.fail("no")), Either.left("no"));
    assertEquals(await rejection(use(IO.promise(() => Promise.reject("bug")))), "bug");
    await start(use(IO.never))();
    const count = held.length;
    const cancel = start(use(IO.never));
    await until(() => held.length > count);
    await cancel();
  }
  await start(File.open(dir("a")))();
  for (const file of held) assertThrows(() => file.statSync(), Deno.errors.BadResource);
});

Deno.test("closing twice is harmless, also after the handle's own streams closed it", async () => {
  using dir = tempDir();
  await success(
    File.write(File.create(dir("a")), (file) => IO.promise(() => new Blob(["text"]).stream().pipeTo(file.writable))),
  );
  assertEquals(
    await success(File.read(File.open(dir("a")), (file) => IO.promise(() => new Response(file.readable).text()))),
    "text",
  );
  using file = await success(File.open(dir("a")));
  await success(IO.all([File.close(file), File.close(file)]));
  assertMatch((await failure(File.seek(file, 0), "FileError")).message, /is closed/);
});

Deno.test("reads and writes at an offset take turns, and leave the position alone", async () => {
  await success(File.withTempFile(IO.fn(function* (file) {
    const letters = [..."abcdefghij"];
    yield* IO.all(letters.map((letter, index) => File.writeAt(file, index, letter)));
    assertEquals([yield* File.seek(file, -3, { from: "end" }), yield* File.seek(file, -1, { from: "current" })], [
      7,
      6,
    ]);
    assertEquals(yield* IO.all(letters.map((_, index) => File.readAt(file, index, 1))), letters.map(utf8));
    assertEquals(yield* File.readAt(file, 8, 1e12), utf8("ij"));
    assertEquals(yield* File.readAll(IO.succeed(file)), utf8("ghij"));
    assertThrows(() => File.readAt(file, -1, 1), RangeError);
  })));
});

Deno.test("a temporary file is private, and gone however its use ends", async () => {
  using dir = tempDir();
  const options = { dir: dir.path, prefix: "a-", suffix: ".txt" };
  const file = await success(File.createTemp(options));
  assertMatch(file.path, /\/a-\w+\.txt$/);
  assertEquals(file.statSync().mode! & 0o777, 0o600);
  await success(IO.all([File.close(file), File.remove(file.path)]));

  assertEquals(await File.withTempFile(() => IO.fail("no"), options), Either.left("no"));
  await start(File.withTempFile(() => IO.never, options))();
  await start(File.createTemp(options))();
  await success(File.withTempFile((file) => File.move(file.path, dir("kept")), options));
  assertEquals(dir.names(), ["kept"]);
  assert(Either.isLeft(await File.createTemp({ dir: dir("none") })));
});

Deno.test("a file that was opened to append refuses a write at an offset", async () => {
  using dir = tempDir();
  await failure(
    File.write(File.open(dir("a"), { append: true, create: true }), (file) => File.writeAt(file, 0, "J")),
    "FileError",
  );
});

Deno.test("a temporary folder goes even if it holds a read-only one", async () => {
  using dir = tempDir();
  Deno.chmodSync(dir.path, 0o777);
  // Root may remove anything, so the child gives that up once it has loaded its code.
  const source = `
    if (Deno.uid() === 0) process.setuid(65534);
    await IO.main(File.withTempDir((own) => IO.sync(() => {
      Deno.mkdirSync(own + "/locked/inner", { recursive: true });
      Deno.chmodSync(own + "/locked", 0o555);
    }), { dir: "${dir.path}" }));`;
  const { code, stderr } = await script(source, ["-A"]).ended;
  assertEquals([code, dir.names()], [0, []], stderr);
});
