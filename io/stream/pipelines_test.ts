import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertInstanceOf } from "@std/assert";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, journal, rejection, start, success } from "../../tests/_helpers.ts";

const upTo = (count: number) => Stream.fromIterable([...Array(count).keys()]);
const after = <E, A>(ms: number, io: IO<E, A>) => pipe(IO.sleep(ms), IO.flatMap(() => io));
/** Gives each number after that many milliseconds, and fails at a negative one. */
const paced = (...waits: number[]) =>
  pipe(
    Stream.fromIterable(waits),
    Stream.mapIO((ms) => ms < 0 ? after(-ms, IO.fail("failed")) : after(ms, IO.succeed(ms))),
  );

/** What a consumer that takes `busy` ms for each element sees and when, and then how the stream ended. */
async function timeline<E, A>(stream: Stream.Stream<E, A>, busy = 0) {
  using clock = fakeClock();
  const seen: unknown[] = [];
  const consume = Stream.forEach((element) => (seen.push(`${clock.now}: ${element}`), busy && IO.sleep(busy)));
  const ended = IO.run(
    pipe(
      consume(stream),
      IO.either,
      IO.map((result) => `${clock.now}: ${Either.isLeft(result) ? result.left : "end"}`),
    ),
  );
  await clock.tick(10_000);
  return [...seen, await success(ended)];
}

Deno.test("mapIO() keeps its slots busy while the consumer works, in order or not", async () => {
  for (const ordered of [true, false]) {
    const stream = pipe(upTo(16), Stream.mapIO((n) => after(400, IO.succeed(n)), { concurrency: 4, ordered }));
    assertEquals((await timeline(stream, 100)).at(-1), "2000: end");
  }
});

Deno.test("mapIO() without order gives values as they come, and a retry takes up just the one that failed", async () => {
  const tried: number[] = [];
  const work = (ms: number) => IO.suspend(() => after(ms, tried.push(ms) === 3 ? IO.fail("once") : IO.succeed(ms)));
  const stream = pipe(Stream.fromIterable([90, 10, 20, 5]), Stream.mapIO(work, { concurrency: 2, ordered: false }));
  assertEquals(await timeline(stream), ["10: 10", "30: once"]);
  tried.length = 0;
  assertEquals(await timeline(Stream.retry()(stream)), ["10: 10", "50: 20", "55: 5", "90: 90", "90: end"]);
});

Deno.test("work that mapIO() starts in the background does not get its consumer's environment", async () => {
  const name = pipe(IO.ask<{ name: string }>(), IO.map(({ name }) => name));
  const seen: string[] = [];
  const consumer = (found: string) => (seen.push(found), pipe(IO.sleep(5), IO.provide({ name: "consumer" })));
  await pipe(
    paced(1, 1, 1, 1),
    Stream.mapIO(() => name, { concurrency: 2 }),
    Stream.forEach(consumer),
    IO.provide({ name: "stream" }),
  );
  assertEquals(seen, Array(4).fill("stream"));
});

Deno.test("batch() goes out when it is full or its first element has waited, and cancels no work for that", async () => {
  assertEquals(await timeline(pipe(paced(100, 1, 2, 3, 40, 70), Stream.batch(3, { within: 50 }))), [
    "103: 100,1,2",
    "156: 3,40",
    "216: 70",
    "216: end",
  ]);
  assertEquals(await timeline(pipe(paced(1, 2, 3, -4), Stream.batch(2))), ["3: 1,2", "10: 3", "10: failed"]);
  assertEquals(await timeline(pipe(Stream.empty, Stream.batch(2))), ["0: end"]);
  const sizes = await success(
    pipe(upTo(5_000), Stream.batch(2_048), Stream.map(({ length }) => length), Stream.collect),
  );
  assertEquals(sizes, [2_048, 2_048, 904]);
});

Deno.test("merge() gives elements as they come, releases each stream at its end, and stops all at a failure", async () => {
  const { log, note } = journal();
  const named = <E, A>(name: string, stream: Stream.Stream<E, A>) => pipe(stream, Stream.ensuring(note(name)));
  assertEquals(await timeline(Stream.merge(named("a", paced(10, 30)), named("b", paced(15)))), [
    "10: 10",
    "15: 15",
    "40: 30",
    "40: end",
  ]);
  assertEquals(await timeline(Stream.merge(named("c", paced(900)), named("d", paced(1, -5)))), ["1: 1", "6: failed"]);
  assertEquals(log, ["b", "a", "d", "c"]);
  assertEquals(await Stream.collect(Stream.merge()), Either.right([]));
});

Deno.test("merge() lets no endless stream starve another, and reports a bug that came too late", async () => {
  const endless = Stream.paginate(0, () => IO.succeed({ items: [0], next: 0 }));
  assertEquals(
    await pipe(Stream.merge(endless, paced(1)), Stream.filter((n) => n > 0), Stream.take(1), Stream.collect),
    Either.right([1]),
  );
  const suppressed: unknown[] = [];
  const buggy = pipe(paced(1), Stream.tap(() => Promise.reject("bug")));
  const work = pipe(Stream.merge(upTo(1), buggy), Stream.take(1), Stream.forEach(() => IO.sleep(20)));
  await IO.run(work, { onSuppressed: (error) => suppressed.push(error) });
  assertEquals(suppressed, ["bug"]);
});

Deno.test("paginate() reads a page only when it is needed, past empty ones, and again after a failure", async () => {
  const asked: unknown[] = [];
  const pages = Stream.paginate(undefined, (cursor: number | undefined) => {
    if (asked.push(cursor) === 2) return IO.fail("once");
    return IO.succeed([{ items: ["a"], next: 1 }, { items: [], next: 2 }, { items: ["b"], next: null }][cursor ?? 0]);
  });
  assertEquals(await pipe(pages, Stream.retry(), Stream.collect), Either.right(["a", "b"]));
  await pipe(pages, Stream.take(1), Stream.collect);
  assertEquals(asked, [undefined, 1, 1, 2, undefined]);
  assertInstanceOf(await rejection(Stream.collect(Stream.paginate(0, () => IO.succeed([] as never)))), TypeError);
});

Deno.test("fromQueue() leaves in the queue all that its consumer is not ready for", async () => {
  const queue = IO.queue<number>(10);
  [1, 2, 3, 4, 5, 6].forEach(queue.tryOffer);
  await start(pipe(Stream.fromQueue(queue), Stream.forEach(() => IO.never)))();
  assertEquals(queue.size, 5);
  await start(pipe(Stream.fromQueue(queue), Stream.mapIO(() => IO.never, { concurrency: 2 }), Stream.collect))();
  assertEquals(queue.size, 3);
});

Deno.test("broadcast() fails only the subscriber that falls behind, after what was kept for it", async () => {
  const { publish, close, stream } = Stream.broadcast<number>(2);
  const { log, note } = journal();
  publish(0);
  const gate = IO.queue<never>(1);
  const quick = IO.run(Stream.collect(stream));
  const slow = IO.run(pipe(stream, Stream.forEach((n) => pipe(gate.take(), IO.tap(() => note(n))))));
  for (const n of [1, 2, 3, 4, 5]) await after(0, IO.sync(() => publish(n)));
  close();
  gate.close();
  assertEquals([await success(quick), (await failure(slow, "TooLargeError")).limit, log], [[1, 2, 3, 4, 5], 2, [
    1,
    2,
    3,
  ]]);
  assertEquals(await Stream.collect(stream), Either.right([]));
});

Deno.test("takeWhile() asks for nothing after its end, and drop() counts across batches", async () => {
  const { log, note } = journal();
  await pipe(upTo(9), Stream.tap(note), Stream.takeWhile((n) => n < 2), Stream.collect);
  assertEquals(log, [0, 1, 2]);
  assertEquals(await pipe(upTo(3_000), Stream.drop(2_998), Stream.collect), Either.right([2_998, 2_999]));
});

Deno.test("catchAll() releases the stream before it goes on, and no failure gets past it or mapError()", async () => {
  const { log, note } = journal();
  const instead = Stream.catchAll((why: string) => Stream.fromIterable([why]));
  await pipe(paced(1, -1), Stream.ensuring(note("released")), instead, Stream.forEach(note));
  assertEquals(log, [1, "released", "failed"]);
  const badClose = pipe(upTo(1), Stream.ensuring(IO.fail("close")));
  assertEquals(await pipe(badClose, instead, Stream.collect), Either.right([0, "close"]));
  assertEquals(await pipe(badClose, Stream.mapError((why) => [why]), Stream.collect), Either.left(["close"]));
  const buggy = pipe(upTo(1), Stream.tap(() => Promise.reject("bug")));
  assertEquals(await rejection(pipe(buggy, instead, Stream.collect)), "bug");
});

Deno.test("work in the background has the deadline of the whole stream, and not that of one read", async () => {
  using clock = fakeClock();
  const deadlines = pipe(
    upTo(2),
    Stream.mapIO(() => pipe(IO.context, IO.map(({ deadline }) => deadline)), { concurrency: 2 }),
  );
  assertEquals(await pipe(deadlines, Stream.timeout(10), Stream.collect, IO.timeout(500)), Either.right([500, 500]));
  assertEquals(clock.hasTimer(), false);
});
