// The scheduler pauses a run whose slice of time is used up. Here the clock jumps, so that this falls at random steps.

import { IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../tests/_helpers.ts";
import { program, world } from "../tests/_programs.ts";

type Work = IO<unknown, unknown>;

const after = (first: Work, next: Work) => pipe(first, IO.flatMap(() => next));
const ticks = (count: number) => IO.forEach(Array(count).fill(0), () => IO.promise(() => Promise.resolve()));

/** Takes exactly `count` more steps than it would with 0, and never waits. */
function spin(count: number): Work {
  return Array.from({ length: count }).reduce((io: Work) => pipe(io, IO.map(() => 0)), IO.succeed(0));
}

/** For `using`. Each look at the clock finds a slice used up if `jumps` says so, and a pause lasts some microtasks. */
function hurriedClock(jumps: () => boolean, onPause = () => {}) {
  const { setTimeout } = globalThis;
  let now = performance.now();
  performance.now = () => now += jumps() ? 20 : 1;
  globalThis.setTimeout = ((fn: () => void, ms?: number) => {
    if (ms !== undefined) return setTimeout(fn, ms);
    onPause();
    Promise.resolve().then().then().then().then().then().then().then(fn);
  }) as typeof setTimeout;
  return {
    [Symbol.dispose]() {
      Reflect.deleteProperty(performance, "now");
      globalThis.setTimeout = setTimeout;
    },
  };
}

/** Tells whether work that needs only microtasks has ended. */
async function hasEnded(runs: Promise<unknown>[]) {
  const turn = new Promise((resolve) => setImmediate(resolve, false));
  const ended = await Promise.race([Promise.allSettled(runs).then(() => true), turn]);
  await turn;
  return ended;
}

Deno.test("a semaphore gives a permit that came free while the asker was paused", async () => {
  for (let steps = 20; steps < 60; steps++) {
    const lock = IO.semaphore(1);
    const { promise: paused, resolve } = Promise.withResolvers<void>();
    using _ = hurriedClock(() => true, resolve);
    const holder = IO.run(lock(IO.promise(() => paused)));
    const asker = IO.run(after(spin(steps), lock(IO.succeed(0))));
    queueMicrotask(resolve);
    assert(await hasEnded([holder, asker]), `after ${steps} steps`);
  }
});

Deno.test("Stream.ensuring() runs once if its stream was built, wherever a pause meets a cancellation", async () => {
  type Numbers = Stream.Stream<never, number>;
  const wrappers: ((stream: Numbers) => Numbers)[] = [(stream) => stream, Stream.concat, Stream.merge];
  for (const wrap of wrappers) {
    for (let steps = 0; steps < 60; steps++) {
      const controller = new AbortController();
      using _ = hurriedClock(() => true, () => queueMicrotask(() => controller.abort()));
      let held = 0;
      const stream = Stream.suspend(() => {
        held++;
        return pipe(Stream.fromIterable([1, 2]), Stream.ensuring(IO.sync(() => held--)));
      });
      assert(await hasEnded([IO.run(after(spin(steps), Stream.collect(wrap(stream))), controller)]));
      assertEquals(held, 0, `after ${steps} steps`);
    }
  }
});

Deno.test("random programs that share a lock and pause at random steps all end, and release all", async () => {
  const run = fc.record({ tree: program, steps: fc.nat(50), wait: fc.nat(3), cancelAt: fc.nat(30) });
  const jumps = fc.array(fc.boolean(), { minLength: 8, maxLength: 8 });
  let pauses = 0;
  await fc.assert(
    fc.asyncProperty(fc.tuple(run, run, run), jumps, async (plans, pattern) => {
      let looks = 0;
      using _ = hurriedClock(() => pattern[looks++ % pattern.length], () => pauses++);
      const lock = IO.semaphore(1);
      let [holders, mostHolders] = [0, 0];
      const enter = IO.sync(() => mostHolders = Math.max(mostHolders, ++holders));
      const started = plans.map(({ tree, steps, wait, cancelAt }) => {
        const locked = after(spin(steps), lock(IO.bracket(enter, () => ticks(wait), () => holders--)));
        const { build, releases, signal } = world(cancelAt, false, () => {}, { semaphore: (a) => after(locked, a) });
        return { releases, ended: IO.run(after(locked, build(tree)), { signal, onSuppressed() {} }) };
      });
      assert(await hasEnded(started.map(({ ended }) => ended)), "a run waits for ever");
      assertEquals(started.flatMap(({ releases }) => releases).filter((count) => count !== 1), []);
      assertEquals([holders, mostHolders], [0, 1]);
    }),
    { ...SEEDED, numRuns: 1_500 },
  );
  assert(pauses > 2_000, `${pauses}`);
});

Deno.test("a suspend() that gives itself for ever still lets a timeout through", async () => {
  const loop: IO<never, never> = IO.suspend(() => loop);
  assertEquals((await pipe(loop, IO.timeout(1)))._tag, "Left");
});
