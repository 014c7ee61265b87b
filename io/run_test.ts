import { Either, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { stub } from "@std/testing/mock";
import { getEventListeners } from "node:events";
import { journal, rejection, start, success } from "../tests/_helpers.ts";

const MILLION = 1_000_000;
const bug = new Error("bug");
const throwBug = () => {
  throw bug;
};

Deno.test("building an IO does nothing, and each run does the work again", async () => {
  const { log, note } = journal();
  const io = IO.gen(function* () {
    yield* note("work");
  });
  assertEquals(log, []);
  await io;
  await IO.run(io);
  assertEquals(log, ["work", "work"]);
});

Deno.test("a million steps give a value, however they nest", async () => {
  let chain = IO.succeed(0);
  for (let count = 0; count < MILLION; count++) chain = pipe(chain, IO.flatMap((n) => IO.succeed(n + 1)));
  assertEquals(await success(chain), MILLION);

  const sum = (n: number): IO<never, number> =>
    IO.suspend(() => n === 0 ? IO.succeed(0) : pipe(sum(n - 1), IO.map((m) => m + 1)));
  assertEquals(await success(sum(MILLION)), MILLION);

  const depth: (n: number) => IO<never, number> = IO.fn(function* (n) {
    return n === 0 ? 0 : 1 + (yield* depth(n - 1));
  });
  assertEquals(await success(depth(MILLION)), MILLION);

  for (const concurrency of [1, 16, Infinity]) {
    assertEquals((await success(IO.forEach(Array(MILLION).keys(), IO.succeed, { concurrency }))).at(-1), MILLION - 1);
  }
});

Deno.test("races nested 50,000 deep end, and can be cancelled", async () => {
  const nest = (n: number, core: IO<never, number>): IO<never, number> =>
    n === 0 ? core : IO.race([IO.suspend(() => nest(n - 1, core))]);
  assertEquals(await success(nest(50_000, IO.succeed(1))), 1);
  const reached = Promise.withResolvers<void>();
  const cancel = start(nest(50_000, pipe(IO.sync(reached.resolve), IO.flatMap(() => IO.never))));
  await reached.promise;
  await cancel();
});

Deno.test("a loop that never really waits lets timers and its rivals run", async () => {
  for (const step of [IO.succeed(1), IO.promise(() => Promise.resolve(1)), IO.race([IO.succeed(1)])]) {
    const spin = IO.gen(function* () {
      for (;;) yield* step;
    });
    assertEquals(await IO.race([spin, spin, pipe(IO.sleep(1), IO.map(() => "timer"))]), Either.right("timer"));
  }
});

Deno.test("a throw in any callback rejects with that very value, after cleanup, unseen by handlers", async () => {
  const one = IO.succeed(1);
  const down = IO.fail("down");
  const programs: IO<unknown, unknown>[] = [
    IO.sync(throwBug),
    IO.suspend(throwBug),
    IO.promise(throwBug),
    IO.promise(() => Promise.reject(bug)),
    IO.tryPromise(() => Promise.reject(1), throwBug),
    IO.gen<never, never>(throwBug),
    pipe(one, IO.map(throwBug)),
    pipe(one, IO.flatMap(throwBug)),
    pipe(one, IO.tap(() => Promise.reject(bug))),
    pipe(down, IO.catchAll(throwBug)),
    pipe(down, IO.retry({ while: throwBug })),
    IO.bracket(one, throwBug, () => {}),
    IO.bracket(one, () => one, throwBug),
    IO.forEach([1, 2], throwBug, { concurrency: 2 }),
    IO.forEach({ [Symbol.iterator]: throwBug }, IO.succeed),
    IO.any([IO.sync(throwBug), IO.never]),
  ];
  for (const program of programs) {
    const { log, note } = journal();
    const guarded = pipe(program, IO.catchAll(() => note("caught")), IO.ensuring(note("cleanup")));
    assertStrictEquals(await rejection(guarded), bug);
    assertEquals(log, ["cleanup"]);
  }
});

Deno.test("a promise thunk that throws at once counts as one that rejects", async () => {
  assertEquals(await IO.tryPromise(throwBug), Either.left(bug));
  assertEquals(await IO.eitherize(throwBug)(), Either.left(bug));
});

Deno.test("under an aborted signal nothing starts", async () => {
  const { log, note } = journal();
  const run = IO.run(pipe(note("work"), IO.ensuring(note("cleanup"))), { signal: AbortSignal.abort("why") });
  assertEquals([await rejection(run), log], ["why", []]);
});

Deno.test("an abort from inside the work stops it at the next step, in every branch", async () => {
  for (const concurrency of [1, 3]) {
    const controller = new AbortController();
    const seen: number[] = [];
    const work = IO.forEach([1, 2, 3, 4], (n) => IO.sync(() => seen.push(n) === 2 && controller.abort("enough")), {
      concurrency,
    });
    assertEquals([await rejection(IO.run(work, { signal: controller.signal })), seen], ["enough", [1, 2]]);
  }
});

Deno.test("runs on one signal share one listener, and leave none", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const runs = Array.from({ length: 1000 }, () => IO.run(IO.sleep(1), { signal }));
  assertEquals(getEventListeners(signal, "abort").length, 1);
  await Promise.all(runs);
  assertEquals(getEventListeners(signal, "abort").length, 0);

  const later = [IO.run(IO.never, { signal }), IO.run(IO.never, { signal })].map(rejection);
  controller.abort("stop");
  assertEquals(await Promise.all(later), ["stop", "stop"]);
});

Deno.test("a promise's signal is made only when read, and aborts with the run's reason", async () => {
  {
    using made = stub(globalThis, "AbortController" as never);
    await IO.promise(() => Promise.resolve());
    assertEquals(made.calls.length, 0);
  }
  const contexts: IO.Context[] = [];
  await start(IO.promise((context) => new Promise(() => contexts.push(context))))();
  assertEquals({ ...contexts[0] }.signal.reason.message, "stop");
});

Deno.test("a promise that was abandoned cannot disturb the cleanup", async () => {
  const abandoned = Promise.withResolvers<string>();
  const { log } = journal();
  const cleanup = pipe(
    IO.promise(async () => {
      abandoned.resolve("stale");
      await IO.sleep(1);
      return "fresh";
    }),
    IO.tap((value) => log.push(value)),
  );
  await start(pipe(IO.promise(() => abandoned.promise), IO.ensuring(cleanup)))();
  assertEquals(log, ["fresh"]);
});

Deno.test("an IO as a value is not run", async () => {
  const { log, note } = journal();
  const inner = note("ran");
  const carriers = [
    IO.succeed(inner),
    IO.sync(() => inner),
    pipe(IO.succeed(1), IO.map(() => inner)),
    IO.eitherize(() => inner)(),
  ];
  for (const carrier of carriers) assertStrictEquals(Either.getOrThrow(await carrier), inner);
  assertEquals(Deno.inspect(inner), "IO { await it to run it }");
  await IO.sleep(1);
  assertEquals(log, []);
});

Deno.test("a step that is no IO is a defect that says what it is", async () => {
  await assertRejects(
    () => pipe(IO.succeed(1), IO.flatMap(() => Promise.resolve() as never)),
    TypeError,
    "IO.tryPromise",
  );
  await assertRejects(() => pipe(IO.succeed(1), IO.flatMap(() => undefined as never)), TypeError, "found undefined");
  assertThrows(() => IO.gen(async function* () {} as never), TypeError, "async function");
});

Deno.test("runSync() runs concurrent and nested work, and cleans up work that would wait", () => {
  const nested = IO.sync(() => IO.runSync(IO.all([IO.succeed(1), IO.succeed(2)])));
  assertEquals(IO.runSync(IO.all([nested])), Either.right([Either.right([1, 2])]));
  assert(Either.isRight(IO.runSync(pipe(IO.succeed(1), IO.repeat({ times: MILLION })))));
  const { log, note } = journal();
  assertThrows(() => IO.runSync(pipe(IO.never, IO.ensuring(note("cleanup")))), TypeError, "Await it");
  assertEquals(log, ["cleanup"]);
  assertStrictEquals(assertThrows(() => IO.runSync(IO.sync(throwBug))), bug);
});

Deno.test("misuse throws where it is written", () => {
  for (
    const misuse of [
      () => IO.sleep(NaN),
      () => IO.sleep(-1),
      () => IO.timeout(NaN),
      () => IO.retry({ times: -1 }),
      () => IO.retry({ delay: NaN }),
      () => IO.repeat({ times: 0 }),
      () => IO.exponential({ jitter: 2 }),
      () => IO.forEach([], IO.succeed, { concurrency: 0 }),
      () => IO.all([], { concurrency: 1.5 }),
      () => IO.semaphore(0),
      () => IO.circuitBreaker({ failures: 0, resetAfter: 1 }),
      () => IO.cached(IO.never, -1),
      () => IO.race([]),
    ]
  ) assertThrows(misuse, RangeError);
  assertThrows(() => IO.sleep("5" as never), TypeError, "milliseconds");
});

Deno.test("slow synchronous steps let a timeout through", async () => {
  const block = IO.sync(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10));
  assert(Either.isLeft(await pipe(IO.forEach(Array(60), () => block), IO.timeout(20))));
});

Deno.test("tryCatch() refuses a function that returns a promise", async () => {
  await assertRejects(() => IO.tryCatch(() => Promise.reject("lost")), TypeError, "IO.tryPromise");
  assertThrows(Either.eitherize(() => Promise.reject("lost")), TypeError, "IO.tryPromise");
});
