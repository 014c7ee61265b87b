import { Fn, IO, Option } from "@penstock/fp";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { stub } from "@std/testing/mock";
import fc from "fast-check";
import { fakeClock } from "../tests/_clock.ts";
import { SEEDED } from "../tests/_helpers.ts";

const { none, some } = Option;
type Limit = (fn: (value: number) => number) => Fn.Limited<[number], number>;

/** Calls at these times, with the time as the argument. Gives each run as [when, argument], and each call's result. */
async function play(limit: Limit, times: number[]) {
  using clock = fakeClock();
  const runs: number[][] = [];
  const limited = limit((value) => (runs.push([clock.now, value]), value));
  const results = [];
  for (const time of times) {
    await clock.tick(time - clock.now);
    results.push(limited(time));
  }
  await clock.tick(1_000);
  assertEquals(clock.hasTimer(), false);
  return { runs, results: (await Promise.all(results)).map(Option.toNullable) };
}

Deno.test("debounce and throttle run at the ends that they are told to", async () => {
  const times = [0, 60, 120, 180, 500];
  for (
    const [limit, runs, results] of [
      [(fn) => Fn.debounce(fn, 100), [[280, 180], [600, 500]], [180, 180, 180, 180, 500]],
      [(fn) => Fn.debounce(fn, 100, { leading: true }), [[0, 0], [280, 180], [500, 500]], [0, 180, 180, 180, 500]],
      [(fn) => Fn.debounce(fn, 100, { leading: true, trailing: false }), [[0, 0], [500, 500]], [
        0,
        null,
        null,
        null,
        500,
      ]],
      [(fn) => Fn.debounce(fn, 100, { maxWait: 150 }), [[150, 120], [280, 180], [600, 500]], [120, 120, 120, 180, 500]],
      [(fn) => Fn.throttle(fn, 100), [[0, 0], [100, 60], [200, 180], [500, 500]], [0, 60, 180, 180, 500]],
      [(fn) => Fn.throttle(fn, 100, { leading: false }), [[100, 60], [200, 180], [600, 500]], [60, 60, 180, 180, 500]],
      [(fn) => Fn.throttle(fn, 100, { trailing: false }), [[0, 0], [120, 120], [500, 500]], [0, null, 120, null, 500]],
    ] as [Limit, number[][], (number | null)[]][]
  ) assertEquals(await play(limit, times), { runs, results }, `${limit}`);
  for (const limit of [Fn.debounce, Fn.throttle]) {
    assertEquals((await play((fn) => limit(fn, 100), [0, 0, 0, 0])).runs.length, limit === Fn.debounce ? 1 : 2);
  }
  assertThrows(() => Fn.debounce(() => {}, 1, { trailing: false }), TypeError);
  assertThrows(() => Fn.throttle(() => {}, NaN), RangeError);
});

Deno.test("whenever the calls come, the last is never lost, a throttle keeps its distance, and maxWait holds", async () => {
  const times = fc.uniqueArray(fc.nat(400), { minLength: 1 }).map((list) => list.sort((a, b) => a - b));
  await fc.assert(
    fc.asyncProperty(times, fc.boolean(), async (times, leading) => {
      const throttled = await play((fn) => Fn.throttle(fn, 50, { leading }), times);
      const debounced = await play((fn) => Fn.debounce(fn, 50, { leading, maxWait: 80 }), times);
      for (const { runs, results } of [throttled, debounced]) {
        assertEquals([runs.at(-1)![1], results.includes(null)], [times.at(-1), false]);
        for (const time of times) assert(runs.some(([when, value]) => value >= time && when <= time + 80));
      }
      assert(throttled.runs.every(([when], index) => index === 0 || when - throttled.runs[index - 1][0] >= 50));
    }),
    { ...SEEDED, numRuns: 50 },
  );
});

Deno.test("a throttle keeps running in a loop that lets no timer fire", () => {
  let [runs, calls] = [0, 0];
  using throttled = Fn.throttle(() => runs++, 20);
  const watch = Fn.stopwatch();
  for (; runs < 4 && watch.elapsed < 20_000; calls++) throttled();
  assertEquals([runs, watch.elapsed >= 60, calls >= 4], [4, true, true]);
});

Deno.test("cancel, using and a signal each give None and leave no timer or listener, and flush runs now", async () => {
  using clock = fakeClock();
  const controller = new AbortController();
  const { signal } = controller;
  using added = stub(signal, "addEventListener", EventTarget.prototype.addEventListener);
  using removed = stub(signal, "removeEventListener", EventTarget.prototype.removeEventListener);
  const debounced = Fn.debounce((n: number) => n, 100, { signal });
  const results = [debounced(1)];
  debounced.cancel();
  results.push(debounced(2), debounced.flush(), debounced.flush());
  assertEquals(added.calls.length <= removed.calls.length, true);
  {
    using scoped = Fn.debounce((n: number) => n, 100);
    using delayed = Fn.delay(() => 0, 100);
    results.push(scoped(3), delayed.done);
  }
  results.push(debounced(4), Fn.delay(() => 0, 100, { signal }).done);
  const scheduled = Fn.schedule(() => {}, 100, { signal });
  await clock.tick(1);
  controller.abort();
  results.push(debounced(5), Fn.delay(() => 0, 0, { signal }).done);
  await Fn.schedule(() => assert(false), 0, { signal }).done;
  await scheduled.done;
  assertEquals((await Promise.all(results)).map(Option.toNullable), [
    null,
    2,
    2,
    null,
    null,
    null,
    null,
    null,
    null,
    null,
  ]);
  assertEquals(clock.hasTimer(), false);
});

Deno.test("what the function throws rejects its callers, and later calls still work", async () => {
  using debounced = Fn.debounce((n: number) => (assert(n > 0), n), 60_000);
  const failed = debounced(0);
  debounced.flush();
  await assertRejects(() => failed);
  debounced(1);
  assertEquals(await debounced.flush(), some(1));
  await assertRejects(() => Fn.schedule(() => Promise.reject(new RangeError()), 1).done, RangeError);
});

Deno.test("every timer waits out a delay past 2^31 ms", async () => {
  using clock = fakeClock();
  const long = 2 ** 31 + 5;
  const runs: string[] = [];
  Fn.delay(() => runs.push("hello"), long);
  Fn.debounce(() => runs.push("debounce"), long)();
  Fn.throttle(() => runs.push("throttle"), long, { leading: false })();
  using _ = Fn.schedule(() => runs.push("schedule"), long);
  const forever = Fn.delay(() => runs.push("never"), Infinity);
  await clock.tick(long - 1);
  assertEquals(runs, ["schedule"]);
  await clock.tick(1);
  forever.cancel();
  assertEquals([runs.sort(), await forever.done], [["debounce", "hello", "schedule", "schedule", "throttle"], none]);
});

Deno.test("schedule runs at the start, does not drift, and skips the beats that a slow call covers", async () => {
  using clock = fakeClock();
  const starts: number[] = [];
  const timer = Fn.schedule(() => IO.sleep(starts.push(clock.now) === 3 ? 4_500 : 300), 2_000);
  await clock.tick(2_000);
  assertEquals(starts.length, 2);
  await clock.tick(10_100);
  const disposed = timer[Symbol.asyncDispose]().then(() => clock.now);
  await clock.tick(1_000);
  assertEquals([starts, await disposed, clock.hasTimer()], [[0, 2_000, 4_000, 10_000, 12_000], 12_300, false]);
});

Deno.test("a stopwatch counts only while it runs, whatever the wall clock does", async () => {
  using clock = fakeClock();
  const controller = new AbortController();
  const watch = Fn.stopwatch({ signal: controller.signal });
  const seen = [];
  for (
    const act of [watch.stop, watch.start, watch.start, watch.reset, watch.start, () => controller.abort(), watch.start]
  ) {
    await clock.tick(10);
    using _ = stub(Date, "now", () => 0);
    act();
    seen.push(watch.elapsed);
  }
  assertEquals(seen, [10, 10, 20, 0, 0, 10, 10]);
});

Deno.test("throttle() keeps to its period after a flush, and then holds no timer", async () => {
  using clock = fakeClock();
  const runs: number[] = [];
  const throttled = Fn.throttle((n: number) => runs.push(n), 60_000);
  throttled(1);
  throttled.flush();
  throttled(2);
  await clock.tick(30_000);
  assertEquals(runs, [1]);
  throttled.flush();
  assertEquals([runs, clock.hasTimer()], [[1, 2], false]);
  throttled(3);
  await clock.tick(59_999);
  assertEquals(runs, [1, 2]);
  await clock.tick(1);
  assertEquals(runs, [1, 2, 3]);
  throttled.cancel();
});
