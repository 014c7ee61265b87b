import { Either, IO, Option, pipe } from "@penstock/fp";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { journal, rejection, start, success } from "../tests/_helpers.ts";
import { serve } from "../tests/_servers.ts";

const after = <E, A>(ms: number, io: IO<E, A>) => pipe(IO.sleep(ms), IO.flatMap(() => io));

/** Work that records the most of it that ever ran at once. */
function gauge() {
  const seen = { now: 0, most: 0 };
  const work = IO.bracket(
    IO.sync(() => seen.most = Math.max(seen.most, ++seen.now)),
    () => IO.sleep(1),
    () => seen.now--,
  );
  return { seen, work };
}

Deno.test("forEach() runs one by one, all() all at once, and both obey concurrency", async () => {
  const items = Array(10).fill(0);
  for (
    const [most, run] of [
      [1, (work) => IO.forEach(items, () => work)],
      [3, (work) => IO.forEach(items, () => work, { concurrency: 3 })],
      [10, (work) => IO.all(items.map(() => work))],
      [4, (work) => IO.all(items.map(() => work), { concurrency: 4 })],
    ] as [number, (work: IO<never, void>) => IO<never, unknown>][]
  ) {
    const { seen, work } = gauge();
    await run(work);
    assertEquals(seen, { now: 0, most });
  }
  assertEquals(await IO.all({}), Either.right({}));
});

Deno.test("after a failure in forEach() no item starts, and the others have cleaned up", async () => {
  const { log, note } = journal();
  function* items() {
    try {
      for (let n = 1; n <= 10; n++) yield log.push(`pull ${n}`);
    } finally {
      log.push("closed");
    }
  }
  const work = (n: number) =>
    n === 1 ? after(1, IO.fail("first")) : pipe(IO.never, IO.ensuring(after(3, note("cleaned"))));
  assertEquals(await IO.forEach(items(), work, { concurrency: 2 }), Either.left("first"));
  assertEquals(log, ["pull 1", "pull 2", "cleaned", "closed"]);
});

Deno.test("race() ends as the first does, after the loser's cleanup", async () => {
  const { log, note } = journal();
  const loser = pipe(IO.never, IO.ensuring(after(2, note("cleaned"))));
  assertEquals([await IO.race([loser, after(1, IO.fail("first"))]), log], [Either.left("first"), ["cleaned"]]);
});

Deno.test("the loser of a race that rejects later raises no unhandled rejection", async () => {
  const late = Promise.withResolvers();
  assertEquals(await IO.race([IO.promise(() => late.promise), IO.succeed("won")]), Either.right("won"));
  late.reject(new Error("late"));
  await IO.sleep(5);
});

Deno.test("any() lists the failures in the order of its input", async () => {
  assertEquals(await IO.any([after(3, IO.fail("slow")), IO.fail("quick")]), Either.left(["slow", "quick"]));
  assertEquals(await IO.any([]), Either.left([]));
});

Deno.test("a fork starts at once, and can be polled, joined twice and cancelled", async () => {
  const { log, note } = journal();
  await success(IO.gen(function* () {
    const failing = yield* IO.fork(after(1, IO.fail("down")));
    const endless = yield* IO.fork(IO.bracket(note("started"), () => IO.never, () => after(1, note("cleaned"))));
    assertEquals([log, yield* failing.poll()], [["started"], Option.none]);
    assertEquals(yield* IO.all([IO.either(failing.join()), IO.either(failing.join())]), [
      Either.left("down"),
      Either.left("down"),
    ]);
    assertEquals(yield* failing.poll(), Option.some(Either.left("down")));
    yield* endless.cancel();
    assertEquals([log, yield* endless.poll()], [["started", "cleaned"], Option.none]);
  }));
});

Deno.test("joining a cancelled fork is a defect", async () => {
  const io = pipe(IO.fork(IO.never), IO.tap((future) => future.cancel()), IO.flatMap((future) => future.join()));
  await assertRejects(() => io, DOMException, "cancelled");
});

Deno.test("a fork is stopped before the run ends, a resource around it is released, or its timeout fails", async () => {
  const { log, note } = journal();
  const background = (name: string) => IO.fork(pipe(IO.never, IO.ensuring(after(1, note(name)))));
  await IO.gen(function* () {
    yield* background("outer");
    yield* IO.bracket(IO.succeed(1), () => background("inner"), () => note("released"));
    yield* pipe(background("timed"), IO.flatMap(() => IO.never), IO.timeout(5), IO.catchAll(() => note("timed out")));
  });
  assertEquals(log, ["inner", "released", "timed", "timed out", "outer"]);
});

Deno.test("a fork made in a branch that succeeds lives on", async () => {
  const io = pipe(
    IO.all([IO.fork(after(1, IO.succeed(1))), pipe(IO.fork(after(2, IO.succeed(2))), IO.timeout(1_000))]),
    IO.flatMap((futures) => IO.forEach(futures, (future) => future.join())),
  );
  assertEquals(await io, Either.right([1, 2]));
});

Deno.test("a fork's failure is suppressed only if nobody saw it", async () => {
  const suppressed: unknown[] = [];
  const io = IO.gen(function* () {
    yield* IO.fork(IO.fail("unseen"));
    yield* IO.either((yield* IO.fork(IO.fail("seen"))).join());
  });
  await IO.run(io, { onSuppressed: (error) => suppressed.push(error) });
  assertEquals(suppressed, ["unseen"]);
});

Deno.test("a semaphore limits separate runs, in order, and loses no permit to cancellation", async () => {
  const limit = IO.semaphore(2);
  const holders = [start(limit(IO.never)), start(limit(IO.never))];
  await start(limit(IO.never))();
  const { seen, work } = gauge();
  const { log, note } = journal();
  const runs = [1, 2, 3, 4, 5].map((n) => IO.run(limit(pipe(note(n), IO.flatMap(() => work)))));
  await Promise.all([...holders.map((cancel) => cancel()), ...runs]);
  assertEquals([seen.most, log], [2, [1, 2, 3, 4, 5]]);
});

Deno.test("an atomic loses no update, and keeps its value when one fails", async () => {
  const count = IO.atomic(0);
  await IO.forEach(Array(50), () => count.update((n) => IO.promise(() => Promise.resolve(n + 1))), { concurrency: 50 });
  assertEquals(await count.update(() => IO.fail("no")), Either.left("no"));
  assertEquals(await count.get(), Either.right(50));
  await IO.all([count.update((n) => after(1, IO.succeed(n + 1))), count.set(0)]);
  assertEquals(await count.get(), Either.right(0));
});

Deno.test("a failure stops forEach() and beats a timeout even while its own cleanup still runs", async () => {
  const { log, note } = journal();
  const failing = pipe(IO.fail("first"), IO.ensuring(IO.sleep(30)));
  for (const first of [failing, pipe(failing, IO.timeout(5))]) {
    const work = (n: number) => n === 1 ? after(1, first) : pipe(note(n), IO.flatMap(() => IO.sleep(10)));
    assertEquals(await IO.forEach([1, 2, 3, 4], work, { concurrency: 2 }), Either.left("first"));
    assertEquals(log.splice(0), [2]);
  }
  assertEquals(
    await IO.forEach([1, 2, 3], () => pipe(failing, IO.catchAll(IO.succeed)), { concurrency: 2 }),
    Either.right(Array(3).fill("first")),
  );
});

Deno.test("a second run over a spent iterator is a defect, not an empty success", async () => {
  const io = pipe(IO.forEach([1, 2].values(), () => IO.fail("down")), IO.retry());
  await assertRejects(() => io, TypeError, "serves one run");
});

Deno.test("a generator that ends early stops its forks before its finally blocks run", async () => {
  const { log, note } = journal();
  const lock = IO.semaphore(1);
  const io = IO.gen(function* () {
    try {
      yield* IO.fork(lock(pipe(IO.never, IO.ensuring(note("fork")))));
      yield* IO.fail("down");
    } finally {
      yield* lock(note("finally"));
    }
  });
  assertEquals([await pipe(io, IO.retry({ times: 1 })), log], [Either.left("down"), [
    "fork",
    "finally",
    "fork",
    "finally",
  ]]);
});

Deno.test("a defect in a fork that nobody waits for is reported at once, and once", async () => {
  const suppressed: unknown[] = [];
  const io = pipe(
    IO.fork(IO.promise(() => Promise.reject("bug"))),
    IO.tap(() => IO.sleep(1)),
    IO.map(() => [...suppressed]),
  );
  assertEquals(await IO.run(io, { onSuppressed: (error) => suppressed.push(error) }), Either.right(["bug"]));
  assertEquals(suppressed, ["bug"]);
});

Deno.test("a run that waits for a permit does not start when its signal frees one", async () => {
  const controller = new AbortController();
  const { log, note } = journal();
  const lock = IO.semaphore(1);
  const runs = [IO.never, note("started")].map((io) => rejection(IO.run(lock(io), { signal: controller.signal })));
  controller.abort("stop");
  assertEquals([await Promise.all(runs), log], [["stop", "stop"], []]);
});

Deno.test("a branch gets its turn beside a loop that never waits, however many fibers that loop makes", async () => {
  const turns = [
    IO.succeed(1),
    IO.timeout(60_000)(IO.succeed(1)),
    IO.race([IO.succeed(1)]),
    IO.all([IO.succeed(1), IO.succeed(2)]),
  ];
  for (const turn of turns as IO<never, unknown>[]) {
    const work = pipe(IO.sleep(1), IO.repeat({ times: 3 }), IO.map(() => "done"));
    assertEquals(await IO.race([pipe(turn, IO.repeat()), pipe(turn, IO.repeat()), work]), Either.right("done"));
  }
});

Deno.test("a timeout does not change the order in which work starts", async () => {
  const { log, note } = journal();
  await IO.all([pipe(note(1), IO.timeout(60_000), IO.timeout(60_000)), note(2)]);
  assertEquals(log, [1, 2]);
});

Deno.test("a loop that never waits lets a request through in a few slices", async () => {
  await using server = serve(() => new Response("up"));
  let turns = 0;
  const timer = setInterval(() => turns++);
  const request = IO.promise(async () => await (await fetch(server.url)).text());
  assertEquals(await IO.race([request, pipe(IO.sync(() => {}), IO.repeat())]), Either.right("up"));
  clearInterval(timer);
  assert(turns < 50, `${turns}`);
});

Deno.test("a defect of cached() work whose callers have all lost a race goes to onSuppressed, once", async () => {
  const bug = new Error("bug");
  const shared = IO.cached(IO.sync(() => {
    throw bug;
  }));
  const suppressed: unknown[] = [];
  const onSuppressed = (error: unknown) => suppressed.push(error);
  assertEquals(await success(IO.run(IO.race([shared, shared, IO.succeed(1)]), { onSuppressed })), 1);
  assertEquals([await rejection(IO.run(shared, { onSuppressed })), suppressed], [bug, [bug]]);
});
