import { Either, File, IO, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { isAlive, playground, sh } from "../../tests/_children.ts";
import { failure, journal, start, success, until, utf8 } from "../../tests/_helpers.ts";

const { cmd } = Process;
const once = <E, A, R>(io: IO<E, A, R>) => pipe(Stream.fromIterable([0]), Stream.mapIO(() => io));
/** It makes the file `committed` only if it sees the end of its input. */
const COMMIT = "echo $$ > pid; while read line; do echo $line > seen; done; echo > committed";

Deno.test("an input may be text, bytes or a Stream of both, and larger than a pipe", async () => {
  const through = (source: Parameters<typeof Process.input<never>>[0]) =>
    success(pipe(cmd`cat`, Process.input(source), Process.readText()));
  const large = "é🌊".repeat(500_000);
  assert(await through(large) === large);
  assert(await through(utf8(large)) === large);
  assert(await through(Stream.fromIterable(large.slice(0, 30_000).split(""))) === large.slice(0, 30_000));
  assertEquals(await through(Stream.fromIterable(["a", utf8("b"), "", new Uint8Array(), "\ud83c", "\udf0a"])), "ab🌊");
  assertEquals([await through(""), await through(Stream.empty)], ["", ""]);
});

Deno.test("an input that UTF-8 cannot carry is a failure", async () => {
  for (const pieces of [["a\ud800b"], ["a\ud800"], ["\ud800", utf8("a"), "\udc00"], ["a", 1 as never]]) {
    const run = pipe(cmd`cat`, Process.input(Stream.fromIterable(pieces)), Process.readFull());
    assertStringIncludes((await failure(run, "ProcessError")).message, "its input");
  }
});

Deno.test("a pipeline streams through three commands into a file", async () => {
  using dir = playground();
  const numbers = pipe(cmd`seq 200000`, Process.readStream());
  const packed = pipe(cmd`gzip`, Process.input(numbers), Process.readStream());
  await success(pipe(cmd`gzip -d`, Process.input(packed), Process.readStream(), Stream.into(File.sink(dir("out")))));
  assert(dir.text("out") === Array.from({ length: 200_000 }, (_, index) => `${index + 1}\n`).join(""));
});

Deno.test("a pipeline fails with the failure of its first command, under every reader", async () => {
  const readers: ((
    self: Process.Command<Process.ProcessError>,
  ) => IO<Process.ProcessError | Either.DecodeError | Either.TooLargeError, unknown>)[] = [
    Process.run(),
    Process.readText(),
    Process.readFull(),
    (self) => pipe(self, Process.readLines(), Stream.collect),
  ];
  for (const read of readers) {
    const first = pipe(sh("echo half; echo broken >&2; exit 3"), Process.readStream());
    const middle = pipe(cmd`cat`, Process.input(first), Process.readStream());
    const error = await failure(pipe(cmd`grep -q absent`, Process.input(middle), read), "ProcessError");
    assertEquals([error.code, error.stderr], [3, "broken\n"]);
  }
  const missing = pipe(cmd`no-such-program`, Process.readStream());
  assertEquals(
    (await failure(pipe(cmd`true`, Process.input(missing), Process.run()), "ProcessError")).reason,
    "NotFound",
  );
});

Deno.test("a child whose input fails, throws or is cancelled never sees an end of input", async () => {
  for (const ending of ["failure", "defect", "cleanup", "cancellation"]) {
    using dir = playground();
    const seen = IO.promise(() => until(() => dir.text("seen")));
    const rest = pipe(
      seen,
      IO.flatMap((): IO<string, string> => {
        if (ending === "defect") throw new Error("bug");
        return ending === "failure" ? IO.fail("broken") : ending === "cleanup" ? IO.succeed("") : IO.never;
      }),
    );
    const source = pipe(
      Stream.concat(Stream.fromIterable(["first\n"]), once(rest)),
      Stream.ensuring(IO.suspend((): IO<string, void> => ending === "cleanup" ? IO.fail("broken") : IO.sleep(20))),
    );
    // Deaf to SIGTERM, it has all the time that it needs to commit.
    const command = pipe(sh(`trap '' TERM; ${COMMIT}`), Process.cwd(dir.path), Process.input(source));
    const run = pipe(command, Process.readText({ killAfter: 100 }));
    if (ending === "defect") await assertRejects(() => IO.run(run), Error, "bug");
    else if (ending !== "cancellation") assertEquals(await run, Either.left("broken"));
    else {
      const cancel = start(run);
      await seen;
      await cancel();
    }
    assertEquals([dir.names(), isAlive(await dir.pid())], [["pid", "seen"], false], ending);
  }
});

Deno.test("a last command that exits early is no failure, and the first is stopped", async () => {
  for (const first of ["exec yes", "echo y; exec sleep 600"]) {
    using dir = playground();
    const source = pipe(sh(`echo $$ > pid; ${first}`), Process.cwd(dir.path), Process.readStream());
    assertEquals(await success(pipe(cmd`head -n 1`, Process.input(source), Process.readText())), "y");
    assert(!isAlive(await dir.pid()));
  }
  await success(pipe(cmd`true`, Process.input(new Uint8Array(5e6)), Process.run()));
  const failing = pipe(sh("exit 9"), Process.input(pipe(cmd`yes`, Process.readStream())), Process.run());
  assertEquals((await failure(failing, "ProcessError")).code, 9);
});

Deno.test("an input that fails right after its last piece fails a child that took no more", async () => {
  using dir = playground();
  const closed = IO.promise(() => until(() => dir.text("closed")));
  const source = Stream.concat(once(pipe(closed, IO.map(() => "last"))), once(IO.fail("bad checksum")));
  const command = pipe(sh("exec <&-; echo > closed; exec sleep 600"), Process.cwd(dir.path), Process.input(source));
  assertEquals(await pipe(command, Process.run()), Either.left("bad checksum"));
});

Deno.test("a stalled input is released when its child ends, also inside cleanup", async () => {
  const stalled = Stream.concat(Stream.fromIterable(["a\n"]), once(IO.never));
  const first = pipe(cmd`head -n 1`, Process.input(stalled), Process.readText());
  assertEquals(await success(IO.uncancellable(first)), "a");
  const left = pipe(cmd`cat`, Process.input(stalled), Process.readLines(), Stream.take(1), Stream.collect);
  assertEquals(await success(IO.uncancellable(left)), ["a"]);
});

Deno.test("a child that closes its input goes on, and the input is released meanwhile", async () => {
  using dir = playground();
  const endless = pipe(cmd`yes`, Process.readStream(), Stream.ensuring(File.writeText(dir("released"), "")));
  const command = sh("exec <&-; until test -e released; do sleep 0.01; done; echo done");
  assertEquals(await success(pipe(command, Process.cwd(dir.path), Process.input(endless), Process.readText())), "done");
});

Deno.test("a timeout ends an input that stalls, and a write that the child never reads", async () => {
  const { log, note } = journal();
  for (const source of [once(IO.never), Stream.fromIterable([new Uint8Array(5e6)])]) {
    const command = pipe(cmd`sleep 600`, Process.input(pipe(source, Stream.ensuring(note("released")))));
    await failure(pipe(command, Process.readText(), IO.timeout(30)), "TimeoutError");
  }
  assertEquals(log, ["released", "released"]);
});

Deno.test("an input is pulled no faster than the child reads", async () => {
  let made = 0;
  const chunks = Stream.fromIterable((function* () {
    for (;; made++) yield new Uint8Array(100_000);
  })());
  await failure(pipe(cmd`sleep 600`, Process.input(chunks), Process.run(), IO.timeout(100)), "TimeoutError");
  assert(made < 20, `${made}`);
});

Deno.test("a dialogue works: each answer comes before the next question is asked", async () => {
  const questions = IO.queue<string>(1);
  questions.tryOffer("1\n");
  const answers = pipe(
    sh("while read n; do echo $((n * 2)); done"),
    Process.input(Stream.fromQueue(questions)),
    Process.readLines(),
    Stream.tap((answer) => Number(answer) < 16 ? questions.tryOffer(`${answer}\n`) : questions.close()),
  );
  assertEquals(await success(Stream.collect(answers)), ["2", "4", "8", "16"]);
});

Deno.test("a pull that times out and is retried loses neither input nor output", async () => {
  const slow = pipe(
    Stream.fromIterable(["a\n", "b\n", "c\n"]),
    Stream.mapIO((line) => pipe(IO.sleep(20), IO.map(() => line))),
  );
  const lines = pipe(cmd`cat`, Process.input(slow), Process.readLines(), Stream.timeout(3));
  const patient = pipe(lines, Stream.retry({ times: Infinity, delay: 0 }));
  assertEquals(await success(Stream.collect(patient)), ["a", "b", "c"]);
  assertEquals(await Array.fromAsync(Stream.toAsyncIterable(patient)), ["a", "b", "c"]);
});

Deno.test("an input gets the environment of the run", async () => {
  const name = once(pipe(IO.ask<{ name: string }>(), IO.map(({ name }) => name)));
  const run = pipe(cmd`cat`, Process.input(name), Process.readText(), IO.provide({ name: "Ada" }));
  assertEquals(await success(run), "Ada");
});
