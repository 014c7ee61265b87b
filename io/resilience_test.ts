import { Either, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { stub } from "@std/testing/mock";
import { fakeClock } from "../tests/_clock.ts";
import { failure, journal, rejection, start } from "../tests/_helpers.ts";

Deno.test("timeout() cancels the work, and fails after its cleanup", async () => {
  const { log, note } = journal();
  const work = pipe(IO.never, IO.ensuring(pipe(IO.sleep(3), IO.tap(() => note("cleaned")))));
  const error = await failure(pipe(work, IO.timeout(1)), "TimeoutError");
  assertEquals([error.ms, log], [1, ["cleaned"]]);
});

Deno.test("a quick success under a one-hour timeout leaves no timer", async () => {
  using clock = fakeClock();
  assertEquals(await pipe(IO.succeed(1), IO.timeout(3_600_000)), Either.right(1));
  assertFalse(clock.hasTimer());
});

Deno.test("delays of 2^31 ms and more really wait, and Infinity means never", async () => {
  for (const ms of [2 ** 31, 2 ** 40, Infinity]) {
    assertEquals(await pipe(IO.sleep(5), IO.timeout(ms)), Either.right(undefined));
    await failure(pipe(IO.sleep(ms), IO.timeout(5)), "TimeoutError");
  }
  using clock = fakeClock();
  let woke = false;
  const run = IO.run(pipe(IO.sleep(2 ** 32), IO.tap(() => woke = true)));
  await clock.tick(2 ** 32 - 1);
  assertFalse(woke);
  await clock.tick(1);
  await run;
});

Deno.test("retry() counts retries, waits its delays, and gives the last failure", async () => {
  using clock = fakeClock();
  const times: number[] = [];
  const flaky = IO.suspend(() => IO.fail(times.push(clock.now)));
  const run = IO.run(pipe(flaky, IO.retry({ times: 3, delay: (attempt, error) => attempt * 100 + error })));
  await clock.tick(1_000);
  assertEquals([await run, times], [Either.left(4), [0, 101, 303, 606]]);
});

Deno.test("retry() stops at a failure that while refuses, and at a defect", async () => {
  let count = 0;
  assertEquals(
    await pipe(IO.suspend(() => IO.fail(++count)), IO.retry({ times: 9, while: (n) => n < 2 })),
    Either.left(2),
  );
  assertEquals(await rejection(pipe(IO.promise(() => Promise.reject(++count)), IO.retry())), 3);
});

Deno.test("retry() stops waiting when the run is cancelled", async () => {
  using clock = fakeClock();
  let attempts = 0;
  await start(pipe(IO.suspend(() => IO.fail(++attempts)), IO.retry({ delay: 60_000 })))();
  assertEquals([attempts, clock.hasTimer()], [1, false]);
});

Deno.test("exponential() stays between half and all of its step, however high the attempt", () => {
  const delays = Array.from({ length: 200 }, () => IO.exponential({ base: 100, max: 1_000 })(5_000));
  assert(delays.every((ms) => ms >= 500 && ms <= 1_000) && new Set(delays).size > 1);
  assertEquals(IO.exponential({ base: 0 })(5_000), 0);
});

Deno.test("repeat() keeps its beat, skips those it missed, and stops at a failure", async () => {
  using clock = fakeClock();
  const starts: number[] = [];
  const work = IO.suspend(() =>
    starts.push(clock.now) === 4 ? IO.fail("enough") : IO.sleep(starts.length === 2 ? 250 : 30)
  );
  const run = IO.run(pipe(work, IO.repeat({ every: 100 })));
  await clock.tick(1_000);
  assertEquals([await run, starts], [Either.left("enough"), [0, 100, 400, 500]]);
});

Deno.test("a circuit opens after failures in a row, lets one trial through, and closes on its success", async () => {
  using clock = fakeClock();
  const breaker = IO.circuitBreaker({ failures: 2, resetAfter: 100 });
  const [good, bad] = [breaker(IO.succeed(1)), breaker(IO.fail({ _tag: "Down" as const }))];
  for (const io of [bad, good, bad]) await io;
  await failure(bad, "Down");
  await clock.tick(40);
  const open = await failure(good, "CircuitOpenError");
  assertEquals([open.retryIn, open.cause], [60, { _tag: "Down" }]);

  await clock.tick(60);
  await failure(bad, "Down");
  assertEquals((await failure(good, "CircuitOpenError")).retryIn, 100);

  await clock.tick(100);
  const cancelTrial = start(breaker(IO.never));
  assertStringIncludes((await failure(good, "CircuitOpenError")).message, "trial");
  await cancelTrial();
  assertEquals(await good, Either.right(1));
  await bad;
  assertEquals(await good, Either.right(1));
});

Deno.test("a success that started before the circuit opened does not close it", async () => {
  const breaker = IO.circuitBreaker({ failures: 1, resetAfter: 60_000 });
  await Promise.all([IO.run(breaker(IO.sleep(1))), IO.run(breaker(IO.fail(1)))]);
  await failure(breaker(IO.succeed(1)), "CircuitOpenError");
});

Deno.test("cached() shares one run, keeps no failure, and expires on the monotonic clock", async () => {
  using clock = fakeClock();
  let runs = 0;
  const value = IO.cached(
    IO.tryPromise(() => ++runs === 1 ? Promise.reject() : Promise.resolve(runs), () => "down"),
    100,
  );
  assertEquals<unknown>(
    await IO.all([IO.either(value), IO.either(value)]),
    Either.right([Either.left("down"), Either.left("down")]),
  );
  assertEquals<unknown>(await IO.all([value, value]), Either.right([2, 2]));
  await clock.tick(99);
  {
    using _wallClock = stub(Date, "now", () => 1e15);
    assertEquals(await value, Either.right(2));
  }
  await clock.tick(1);
  assertEquals(await value, Either.right(3));
});

Deno.test("cached() goes on for its other callers, and is cancelled with the last", async () => {
  const { log, note } = journal();
  const value = IO.cached(IO.bracket(note("start"), () => IO.sleep(20), () => note("end")));
  await start(value)();
  assertEquals(log, ["start", "end"]);
  const cancelFirst = start(value);
  const second = IO.run(value);
  await cancelFirst();
  assertEquals([await second, log.length], [Either.right(undefined), 4]);
});
