import { File, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import { relative, toFileUrl } from "@std/path";
import { FakeTime } from "@std/testing/time";
import fc from "fast-check";
import { failure, journal, SEEDED, start, success, tempDir, until } from "../tests/_helpers.ts";
import { script, spawn } from "../tests/_process.ts";
import { plant } from "../tests/_trees.ts";
import { PathLocks, writes } from "./_write/path_locks.ts";

const textOf = (path: string) => Deno.readTextFileSync(path);

/** Starts a sink, and gives it `head`. The function that it gives ends the stream with `rest`. */
async function openSink(path: string, head: string, options?: File.WriteOptions) {
  const [waiting, end] = [Promise.withResolvers<void>(), Promise.withResolvers<string>()];
  async function* pieces() {
    yield head;
    waiting.resolve();
    yield await end.promise;
  }
  const run = IO.run(pipe(Stream.fromIterable(pieces()), Stream.into(File.sink(path, options))));
  await waiting.promise;
  return (rest = "") => (end.resolve(rest), run);
}

Deno.test("overlapping writes of any kind and spelling end as if made one after the other", async () => {
  const kinds = fc.constantFrom("write", "inPlace", "append", "append", "sink", "copy", "move");
  const steps = fc.array(fc.tuple(kinds, fc.nat(6)), { minLength: 2, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      using dir = tempDir();
      plant(dir.path, { "real/sub/": "", "alias": "-> real", "deep": "-> real/sub", "link": "-> alias/f" });
      const path = dir("real/f");
      const spellings = [
        path,
        relative(".", path),
        toFileUrl(path),
        dir("alias/./f"),
        dir("deep/../f"),
        dir("real//f"),
      ];
      let expected = "";
      const ios = steps.map(([kind, spelling], index): IO<File.FileError, unknown> => {
        // A move would replace the link itself.
        const to = spellings[spelling] ?? (kind === "move" ? path : dir("link"));
        const text = `${index},`.repeat(1 + (steps.length - index) * 500);
        expected = kind === "append" ? expected + text : text;
        if (kind === "append") return File.appendText(to, text, { durable: false });
        if (kind === "sink") return pipe(Stream.fromIterable([text]), Stream.into(File.sink(to)));
        if (kind === "write" || kind === "inPlace") return File.writeText(to, text, { atomic: kind === "write" });
        Deno.writeTextFileSync(dir(`${index}`), text);
        return File[kind](dir(`${index}`), to, { overwrite: true });
      });
      await Promise.all(ios.map((io) => success(IO.run(io))));
      assertEquals([textOf(path) === expected, dir.names("real"), writes.size], [true, ["f", "sub"], 0]);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

Deno.test("writeJson saves the value as it was at the start, and a remove takes its turn too", async () => {
  using dir = tempDir();
  const state = { n: 0 };
  const runs = [IO.run(File.writeText(dir("a"), "first")), IO.run(File.remove(dir("a")))];
  const saved = IO.run(File.writeJson(dir("a"), state, { indent: 0, overwrite: false }));
  state.n++;
  await Promise.all([...runs, saved].map((run) => success<unknown>(run)));
  assertEquals(textOf(dir("a")), '{"n":0}\n');
});

Deno.test("a write that is cancelled or fails while others wait lands nothing, and holds up nobody", async () => {
  using dir = tempDir();
  const append = (text: string) => File.appendText(dir("log"), text);
  const first = IO.run(append("a"));
  const cancelEarly = start(append("early"));
  const failed = IO.run(File.writeText(dir("log"), "", { overwrite: false }));
  const last = IO.run(append("b"));
  await cancelEarly();
  await Promise.all([success(first), failure(failed, "FileError"), success(last)]);
  assertEquals([textOf(dir("log")), writes.size], ["ab", 0]);
});

Deno.test("a write that is stuck holds up no other path, and its waiters can be cancelled", async () => {
  using dir = tempDir();
  await spawn("mkfifo", [dir("pipe")]).ended;
  const stuck = IO.run(File.writeText(dir("pipe"), "first"));
  await failure(pipe(File.writeText(dir("pipe"), "never"), IO.timeout(20)), "TimeoutError");
  await success(File.writeText(dir("other"), ""));
  assertEquals(await success(File.readText(dir("pipe"))), "first");
  await success(stuck);
  assertEquals(writes.size, 0);
});

Deno.test("a path whose file system does not answer holds up the others for a few seconds only", async () => {
  using time = new FakeTime();
  const turns = new PathLocks();
  const { log, note } = journal();
  const answer = Promise.withResolvers<string>();
  const take = (spelled: string, real: string | Promise<string>, event: string) =>
    IO.run(turns.withLock(() => [{ spelled, real }], () => note(event)));
  const runs = [take("/hung", answer.promise, "hung"), take("/hung", "/hung", "behind"), take("/ok", "/ok", "other")];
  await time.tickAsync(4_000);
  assertEquals(log, []);
  await time.tickAsync(1_000);
  await runs[2];
  answer.resolve("/hung");
  await Promise.all(runs);
  assertEquals([log, turns.size], [["other", "hung", "behind"], 0]);
});

Deno.test("appends keep their order with no permission to read", async () => {
  using dir = tempDir();
  const source = `
    const append = (n) => File.appendText(n % 2 ? "./log" : "${dir("log")}", n + " ");
    await Promise.all([...Array(30).keys()].map(append));`;
  await script(source, [`--allow-write=${dir("log")}`], { cwd: dir.path }).ended;
  assertEquals(textOf(dir("log")), `${[...Array(30).keys()].join(" ")} `);
});

Deno.test("a write that starts while a sink runs does not wait for it, and wins", async () => {
  for (const atomic of [true, false]) {
    for (const later of [{ atomic: true }, { atomic: false }]) {
      using dir = tempDir();
      const end = await openSink(dir("a"), "the older ", { atomic });
      await success(File.writeText(dir("a"), "newer", later));
      await success(end("and longer"));
      assertEquals([textOf(dir("a")), dir.names()], ["newer", ["a"]]);
    }
  }
});

Deno.test("a write to a link that an earlier turn moves away leaves a sink on its old target alone", async () => {
  using dir = tempDir();
  const link = dir("link");
  for (
    const write of [
      File.writeText(link, "other"),
      File.appendText(link, "other"),
      IO.map(() => {})(File.copy(dir("source"), link)),
    ]
  ) {
    plant(dir.path, { a: "old", source: "other" });
    Deno.symlinkSync(dir("a"), link);
    const end = await openSink(dir("a"), "kept");
    // With two turns ahead of its move, the link is still there when the write looks where it leads.
    await success(
      IO.all([
        File.move(dir("source"), dir("x")),
        File.move(dir("x"), dir("source")),
        File.move(link, dir("x")),
        write,
      ]),
    );
    await success(File.appendText(dir("a"), "+"));
    await success(end());
    assertEquals([textOf(dir("a")), textOf(link)], ["kept+", "other"]);
    for (const name of ["link", "x"]) Deno.removeSync(dir(name));
  }
});

Deno.test("a later write that fails, or a removal, does not cost a sink its content", async () => {
  using dir = tempDir();
  plant(dir.path, { a: "old" });
  const end = await openSink(dir("a"), "kept");
  await failure(File.writeText(dir("a"), "", { overwrite: false }), "FileError");
  await success(File.appendText(dir("a"), "+"));
  await success(File.move(dir("a"), dir("backup")));
  await success(end());
  assertEquals([textOf(dir("a")), textOf(dir("backup"))], ["kept", "old+"]);
});

Deno.test("text that is appended while sinks run follows theirs, whichever ends first", async () => {
  for (const [order, between] of [[[0, 1], "first+1+2"], [[1, 0], "second+2"]] as const) {
    using dir = tempDir();
    plant(dir.path, { a: "the old text" });
    const ends = [];
    for (const [index, text] of ["first", "second"].entries()) {
      ends.push(await openSink(dir("a"), text));
      await success(File.appendText(dir("a"), `+${index + 1}`));
    }
    await success(ends[order[0]]());
    assertEquals(textOf(dir("a")), between);
    await success(ends[order[1]]());
    assertEquals([textOf(dir("a")), dir.names()], ["second+2", ["a"]]);
  }
});

Deno.test("a sink in place does not write over what is appended meanwhile", async () => {
  using dir = tempDir();
  const end = await openSink(dir("a"), "one ", { atomic: false });
  await until(() => textOf(dir("a")) === "one ");
  await success(File.appendText(dir("a"), "two "));
  await success(end("three"));
  assertEquals(textOf(dir("a")), "one two three");
});

Deno.test("a sink's own stream may write its path, and a tee may name one path twice", async () => {
  using dir = tempDir();
  const letters = Stream.fromIterable(["a", "b"]);
  const noting = pipe(letters, Stream.tap((letter) => File.appendText(dir("a"), letter.toUpperCase())));
  await success(pipe(noting, Stream.into(File.sink(dir("a")))));
  await success(pipe(letters, Stream.into(Stream.tee(File.sink(dir("b")), File.sink(dir("b"))))));
  assertEquals([textOf(dir("a")), textOf(dir("b")), dir.names(), writes.size], ["abAB", "ab", ["a", "b"], 0]);
});

Deno.test("no memory is left for the paths that were written", async () => {
  using dir = tempDir();
  const source = `
    const long = "x".repeat(200);
    const writeAll = (round) =>
      IO.forEach(Array(1_000).keys(), (n) => File.writeText(long + round + n, "", { atomic: false }), { concurrency: 8 });
    const sizes = [];
    for (const round of "abc") {
      Either.getOrThrow(await writeAll(round));
      gc();
      sizes.push(Deno.memoryUsage().heapUsed);
    }
    console.log(Math.round((sizes[2] - sizes[1]) / 1_000));`;
  const flags = [`--allow-read=${dir.path}`, `--allow-write=${dir.path}`, "--v8-flags=--expose-gc"];
  const { stdout, stderr } = await script(source, flags, { cwd: dir.path }).ended;
  assert(parseInt(stdout) < 200, `bytes a path: ${stdout}${stderr}`);
});

Deno.test("the writes of IO.all keep their order when the run pauses among them", async () => {
  using dir = tempDir();
  const numbers = [...Array(20).keys()].map((n) => `${n} `);
  const round = IO.fn(function* (name: number) {
    // Waiting for a promise uses up the run's slice.
    yield* IO.promise(() => new Promise((resolve) => setTimeout(resolve, 20)));
    yield* IO.all(numbers.map((text) => File.appendText(dir(`${name}`), text, { durable: false })));
    return textOf(dir(`${name}`));
  });
  assertEquals(await success(IO.forEach(Array(10).keys(), round)), Array(10).fill(numbers.join("")));
});
