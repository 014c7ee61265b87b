import { Either, Fn, IO, pipe } from "@penstock/fp";
import { assert, assertEquals } from "@std/assert";
import { stub } from "@std/testing/mock";
import { FakeTime } from "@std/testing/time";
import { activeClock, now } from "./mod.ts";

Deno.test("the clock never goes back, wherever fake times start and end", () => {
  const readings = [now()];
  for (const start of [0, "2200-01-01", undefined, 5]) {
    using time = new FakeTime(start);
    readings.push(now());
    time.tick(1_234);
    assertEquals(now() - readings.at(-1)!, 1_234);
  }
  const lastFake = now();
  readings.push(lastFake, now());
  assertEquals(readings, readings.toSorted((a, b) => a - b));
});

Deno.test("the clock does not follow the system's date", () => {
  const before = now();
  using _date = stub(Date, "now", () => 9e12);
  assert(now() - before < 1e9);
});

Deno.test("what expires follows a bare FakeTime, also if it was made before", async () => {
  let runs = 0;
  const cached = IO.cached(IO.sync(() => ++runs), 60_000);
  const memoized = Fn.memoize(() => ++runs, { ttl: 60_000 });
  assertEquals([await cached, memoized()], [Either.right(1), 2]);
  using time = new FakeTime();
  const watch = Fn.stopwatch();
  time.tick(120_000);
  assertEquals([await cached, memoized(), watch.elapsed], [Either.right(3), 4, 120_000]);
});

Deno.test("waits and their measures agree under a bare FakeTime", async () => {
  using time = new FakeTime(0);
  const calls: number[] = [];
  const debounced = Fn.debounce(() => calls.push(time.now), 1_000);
  const timed = IO.run(IO.timed(pipe(IO.sleep(100), IO.repeat({ every: 500, times: 3 }))));
  debounced();
  time.tick(900);
  debounced();
  time.tick(5_000);
  assertEquals([calls, await timed], [[1_900], Either.right({ value: undefined, ms: 1_100 })]);
});

Deno.test("one tick of a fake clock takes runs that wake each other all the way", async () => {
  using time = new FakeTime(0);
  const [lock, limited] = [IO.semaphore(1), IO.rateLimit({ count: 1, per: 100 })];
  const at = IO.sync(() => time.now);
  const runs = [lock(pipe(IO.sleep(100), IO.flatMap(() => at))), limited(at)].flatMap((io) =>
    [1, 2, 3].map(() => IO.run(io))
  );
  time.tick(5_000);
  assertEquals(await Promise.all(runs), [100, 200, 300, 0, 100, 200].map(Either.right));
});

Deno.test("a Date behind a Proxy is not taken for fake time, so a busy run still lets a timer through", async () => {
  const RealDate = Date;
  globalThis.Date = new Proxy(RealDate, { get: (date, key) => key === "now" ? () => 0 : Reflect.get(date, key) });
  try {
    assertEquals(activeClock().slice, 16);
    const start = now();
    await new Promise((resolve) => setTimeout(resolve, 2));
    assert(now() > start);
  } finally {
    globalThis.Date = RealDate;
  }
});
