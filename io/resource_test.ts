import { Either, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { stub } from "@std/testing/mock";
import { journal, rejection, start } from "../tests/_helpers.ts";

const after = (ms: number, io: IO<unknown, unknown>) => pipe(IO.sleep(ms), IO.flatMap(() => io));

Deno.test("cleanup runs once, in reverse order, uncancelled, before the run settles", async () => {
  const { log, note } = journal();
  const hold = (name: string, use: IO<unknown, unknown>) =>
    IO.bracket(note(`+${name}`), () => use, () => after(2, note(`-${name}`)));
  await start(hold("a", hold("b", IO.never)))();
  assertEquals(log, ["+a", "+b", "-b", "-a"]);
});

Deno.test("an acquisition under way is finished, not used, and released", async () => {
  const { log, note } = journal();
  await start(IO.bracket(after(2, note("acquired")), () => note(log.push("used")), () => note("released")))();
  assertEquals(log, ["acquired", "released"]);
});

Deno.test("a failed acquisition is not released", async () => {
  const { log, note } = journal();
  assertEquals([await IO.bracket(IO.fail("no"), () => note("used"), () => note("released")), log], [
    Either.left("no"),
    [],
  ]);
});

Deno.test("when work and cleanup both fail, the work's outcome stands and the other is suppressed", async () => {
  const suppressed: unknown[] = [];
  const options = { onSuppressed: (error: unknown) => suppressed.push(error) };
  const stuck = (name: string) => IO.ensuring(IO.fail(name));
  assertEquals(await IO.run(pipe(IO.fail("work"), stuck("a")), options), Either.left("work"));
  assertEquals(await rejection(IO.run(pipe(IO.promise(() => Promise.reject("bug")), stuck("b")), options)), "bug");
  await start(pipe(IO.never, stuck("c")), options)();
  assertEquals(await IO.run(pipe(IO.fail("work"), IO.tapError(() => IO.fail("d"))), options), Either.left("work"));
  assertEquals(await IO.run(pipe(IO.succeed(1), stuck("alone")), options), Either.left("alone"));
  assertEquals(suppressed, ["a", "b", "c", "d"]);
});

Deno.test("a suppressed error goes to console.error by default, and also if onSuppressed throws", async () => {
  using printed = stub(console, "error");
  const io = pipe(IO.fail("work"), IO.ensuring(IO.fail("cleanup")));
  await io;
  const onSuppressed = () => {
    throw "worse";
  };
  assertEquals(await IO.run(io, { onSuppressed }), Either.left("work"));
  assertEquals(printed.calls.map(({ args }) => args), [["cleanup"], ["cleanup", "worse"]]);
});

Deno.test("cleanup gets a signal that is not aborted, and can have a timeout of its own", async () => {
  const { log } = journal();
  const cleanup = IO.gen(function* () {
    log.push((yield* IO.context).signal.aborted);
    log.push(Either.isLeft(yield* pipe(IO.never, IO.timeout(1), IO.either)));
  });
  await start(pipe(IO.never, IO.ensuring(cleanup)))();
  assertEquals(log, [false, true]);
});

Deno.test("uncancellable() finishes its work, and nothing after it starts", async () => {
  const { log, note } = journal();
  await start(IO.gen(function* () {
    yield* IO.uncancellable(IO.all([after(1, note("a")), after(5, note("b"))]));
    log.push("after");
  }))();
  assertEquals(log, ["a", "b"]);
});

Deno.test("using() releases by asyncDispose, dispose or close, and waits for it", async () => {
  const { log, note } = journal();
  const slowly = (name: string) => async () => void await after(1, note(name));
  for (
    const resource of [
      { [Symbol.asyncDispose]: slowly("async"), [Symbol.dispose]: () => log.push("wrong") },
      { [Symbol.dispose]: () => log.push("dispose"), close: () => log.push("wrong") },
      { close: slowly("promise") },
      { close: () => note("io") },
    ] as IO.Resource[]
  ) assertEquals(await IO.using(IO.succeed(resource), () => IO.fail("down")), Either.left("down"));
  assertEquals(log, ["async", "dispose", "promise", "io"]);
});

Deno.test("onExit() is told each of the four outcomes, and changes none", async () => {
  const seen: unknown[] = [];
  const watched = IO.onExit((outcome) => seen.push(outcome));
  assertEquals(await watched(IO.succeed(1)), Either.right(1));
  assertEquals(await watched(IO.fail("no")), Either.left("no"));
  assertEquals(await rejection(watched(IO.promise(() => Promise.reject("bug")))), "bug");
  const controller = new AbortController();
  const cancelled = rejection(IO.run(watched(IO.never), { signal: controller.signal }));
  controller.abort("stop");
  await cancelled;
  assertEquals(seen, [
    { _tag: "Success", value: 1 },
    { _tag: "Failure", error: "no" },
    { _tag: "Defect", thrown: "bug" },
    { _tag: "Cancelled", reason: "stop" },
  ]);
});

Deno.test("onExit() runs uncancelled, after the work's forks, and sees no result in cancelled work", async () => {
  const { log, note } = journal();
  const slowFork = IO.fork(pipe(IO.never, IO.ensuring(pipe(IO.sleep(2), IO.tap(() => note("fork"))))));
  await start(pipe(slowFork, IO.onExit(({ _tag }) => pipe(IO.sleep(2), IO.tap(() => note(_tag))))))();
  assertEquals(log, ["fork", "Cancelled"]);
});

Deno.test("onExit() fails a success with its own failure, and lets an earlier one stand", async () => {
  const suppressed: unknown[] = [];
  const failing = IO.onExit(() => IO.fail("cleanup"));
  const throwing = IO.onExit(() => {
    throw "bug";
  });
  assertEquals(await failing(IO.succeed(1)), Either.left("cleanup"));
  const both = pipe(IO.fail("work"), failing, throwing);
  assertEquals(await IO.run(both, { onSuppressed: (error) => suppressed.push(error) }), Either.left("work"));
  assertEquals(suppressed, ["cleanup", "bug"]);
});
