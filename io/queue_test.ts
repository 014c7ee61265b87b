import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { fakeClock } from "../tests/_clock.ts";
import { journal, rejection, SEEDED, start, success } from "../tests/_helpers.ts";

const ticks = (count: number) => IO.forEach(Array(count).keys(), () => IO.promise(() => Promise.resolve()));
const after = <E, A>(first: IO<never, unknown>, next: IO<E, A>) => pipe(first, IO.flatMap(() => next));

Deno.test("queue() serves those who wait in order, before any newcomer", async () => {
  const queue = IO.queue<number | undefined>(2);
  const work = IO.gen(function* () {
    yield* IO.forEach([undefined, 2], queue.offer);
    yield* IO.fork(queue.offer(3));
    const first = [queue.size, queue.tryOffer(9), yield* queue.take(), yield* queue.take()];
    yield* queue.offer(4);
    return [...first, yield* queue.take(), yield* queue.take()];
  });
  assertEquals(await success(work), [2, false, ...[undefined, 2, 3, 4].map(Option.some)]);
  const takers = [IO.run(queue.take()), IO.run(queue.take())];
  [5, 6].forEach(queue.tryOffer);
  assertEquals(await Promise.all(takers.map(success)), [5, 6].map(Option.some));
  assertThrows(() => IO.queue(0), RangeError);
});

Deno.test("closing a queue refuses waiting offers, keeps what it holds, and then ends each take", async () => {
  const [full, empty] = [IO.queue<number>(1), IO.queue<number>(Infinity)];
  full.tryOffer(1);
  const waiting = IO.run(IO.all([full.offer(2), empty.take(), empty.take()]));
  [full, empty].forEach(({ close }) => close());
  assertEquals(await success(waiting), [false, Option.none, Option.none]);
  assertEquals([empty.tryOffer(1), await success(IO.all([full.take(), full.take()]))], [false, [
    Option.some(1),
    Option.none,
  ]]);
});

Deno.test("a take that is cancelled just after it was woken leaves its element to the next", async () => {
  const queue = IO.queue<number>(1);
  const stop = start(queue.take());
  const next = IO.run(queue.take());
  queue.tryOffer(1);
  await stop();
  assertEquals(await success(next), Option.some(1));
});

Deno.test("under random cancellations, a queue, a merge and alongside lose and double nothing", async () => {
  const turns = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { minLength: 1, maxLength: 12 });
  const totals = { added: 0, givenUp: 0 };
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 3 }), turns, turns, turns, async (capacity, offers, takes, pulls) => {
      const queue = IO.queue<number>(capacity);
      const [added, taken]: number[][] = [[], []];
      const impatient = <A>([delay, patience]: number[], io: IO<never, A>) =>
        success(after(ticks(delay), IO.race([io, pipe(ticks(patience), IO.map(() => void totals.givenUp++))])));
      await Promise.all([
        ...offers.map(async (turn, n) => await impatient(turn, queue.offer(n)) && added.push(n)),
        ...takes.map(async (turn) => {
          const result = await impatient(turn, queue.take());
          if (result?._tag === "Some") taken.push(result.value);
          assert(queue.size <= capacity);
        }),
      ]);

      // The pulls of a merge are cancelled too, while a producer runs alongside.
      const more = pulls.map((_, index) => 100 + index);
      const producer = after(
        IO.forEach(more, (n, index) => after(ticks(pulls[index][0]), queue.offer(n))),
        IO.sync(queue.close),
      );
      const slow = pipe(Stream.fromQueue(queue), Stream.mapIO((n) => after(ticks(pulls[0][1]), IO.succeed(n))));
      const merged = pipe(
        Stream.merge(Stream.fromQueue(queue), slow),
        Stream.timeout(0),
        Stream.retry({ times: Infinity }),
      );
      taken.push(...await success(pipe(Stream.collect(merged), IO.alongside(producer))));
      assertEquals(taken.toSorted(), [...added, ...more].toSorted());
      totals.added += added.length;
    }),
    { ...SEEDED, numRuns: 500 },
  );
  assert(totals.added > 500 && totals.givenUp > 500, JSON.stringify(totals));
});

Deno.test("rateLimit() starts work in order and as early as it may, and a cancelled waiter uses no turn", async () => {
  const asks = fc.array(fc.tuple(fc.nat(40), fc.option(fc.nat(30), { freq: 2 })), { maxLength: 15 });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 3 }), asks, async (count, given) => {
      using clock = fakeClock();
      const limited = IO.rateLimit({ count, per: 25 });
      const starts: { asked: number; at: number }[] = [];
      const runs = given.map(([asked, patience]) => {
        const work = limited(IO.sync(() => starts.push({ asked, at: clock.now })));
        return IO.run(after(IO.sleep(asked), pipe(work, IO.timeout(patience ?? Infinity))));
      });
      await clock.tick(500);
      assertEquals((await Promise.all(runs)).filter(Either.isRight).length, starts.length);
      starts.forEach(({ asked, at }, index) => {
        assert(asked >= (starts[index - 1]?.asked ?? 0));
        assertEquals(at, Math.max(asked, (starts[index - count]?.at ?? -Infinity) + 25));
      });
      assertEquals(clock.hasTimer(), false);
    }),
    { ...SEEDED, numRuns: 25 },
  );
});

Deno.test("alongside() outlasts the work's cleanup, however the work ends", async () => {
  for (const work of [IO.succeed(1), IO.fail("no"), IO.never] as IO<string, number>[]) {
    const { log, note } = journal();
    const background = pipe(after(note("started"), IO.never), IO.ensuring(after(IO.sleep(1), note("background"))));
    const both = pipe(work, IO.ensuring(after(IO.sleep(3), note("work"))), IO.alongside(background));
    if (work === IO.never) await start(both)();
    else assertEquals(await both, await work);
    assertEquals(log, ["started", "work", "background"]);
  }
});

Deno.test("alongside() ends with the background's failure or defect, and goes on after its success", async () => {
  const { log, note } = journal();
  const work = pipe(IO.never, IO.ensuring(note("cleaned")));
  assertEquals(await pipe(work, IO.alongside(after(IO.sleep(1), IO.fail("died")))), Either.left("died"));
  assertEquals(await rejection(pipe(work, IO.alongside(IO.promise(() => Promise.reject("bug"))))), "bug");
  assertEquals(log, ["cleaned", "cleaned"]);
  assertEquals(await pipe(after(IO.sleep(2), IO.succeed(1)), IO.alongside(IO.succeed(2))), Either.right(1));
});

Deno.test("alongside() loses no failure of a background that is still draining", async () => {
  const draining = IO.alongside(IO.uncancellable(after(IO.sleep(2), IO.fail("late"))));
  assertEquals(await pipe(IO.succeed(1), draining), Either.left("late"));
  const suppressed: unknown[] = [];
  await start(pipe(IO.never, draining), { onSuppressed: (error) => suppressed.push(error) })();
  assertEquals(suppressed, ["late"]);
});

Deno.test("invalidate() forgets the value of cached(), and that of a run under way", async () => {
  let runs = 0;
  const token = IO.cached(IO.suspend(() => after(IO.sleep(runs === 1 ? 5 : 0), IO.succeed(++runs))));
  assertEquals([await success(token), await success(token)], [1, 1]);
  token.invalidate();
  const stale = IO.run(token);
  token.invalidate();
  assertEquals([await success(token), await success(stale), await success(token)], [3, 2, 3]);
});

Deno.test("circuitBreaker() counts only the failures that pass its test", async () => {
  const breaker = IO.circuitBreaker({ failures: 2, resetAfter: Infinity, while: (status: number) => status >= 500 });
  const seen = [];
  for (const status of [404, 404, 500, 404, 500, 500, 404]) seen.push(await breaker(IO.fail(status)));
  assertEquals(seen.map((result) => Either.isLeft(result) && result.left instanceof IO.CircuitOpenError), [
    ...Array(6).fill(false),
    true,
  ]);
});

Deno.test("a race of takes with timeouts takes one element, whether they were there or come together", async () => {
  for (const early of [true, false]) {
    const queues = [IO.queue<number>(1), IO.queue<number>(1)];
    const fill = () => queues.forEach((queue, n) => queue.tryOffer(n));
    if (early) fill();
    const first = IO.run(IO.race(queues.map(({ take }) => pipe(take(), IO.timeout(60_000)))));
    if (!early) fill();
    assertEquals([await success(first), queues.map(({ size }) => size)], [Option.some(0), [0, 1]]);
  }
});
