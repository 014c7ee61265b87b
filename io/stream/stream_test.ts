import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, journal, rejection, SEEDED, start, success, until } from "../../tests/_helpers.ts";

/** An endless stream of 0, 1, 2… that counts its reads, openings and closings. */
function counter() {
  const seen = { read: 0, opened: 0, closed: 0 };
  const stream = Stream.fromReadable(() => {
    let next = 0;
    seen.opened++;
    return new ReadableStream<number>({
      pull: (controller) => controller.enqueue((seen.read++, next++)),
      cancel: () => void seen.closed++,
    }, { highWaterMark: 0 });
  });
  return { seen, stream };
}

/** A stream whose reads do these things in turn. */
function scripted<E, A>(...reads: IO<E, A>[]) {
  return Stream.suspend(() => {
    const rest = [...reads];
    return Stream.fromReader(() =>
      rest.length > 0 ? pipe(rest.shift()!, IO.map(Option.some)) : IO.succeed(Option.none)
    );
  }) as Stream.Stream<E, A>;
}

Deno.test("a stream reads nothing until it is run, and starts afresh at each run", async () => {
  const { seen, stream } = counter();
  const two = pipe(stream, Stream.take(2), Stream.collect);
  assertEquals(seen.opened, 0);
  assertEquals([await success(two), await success(two)], [[0, 1], [0, 1]]);
  assertEquals(seen, { read: 4, opened: 2, closed: 2 });
});

const OPERATORS: Record<string, (self: Stream.Stream<unknown, number>) => Stream.Stream<unknown, number>> = {
  map: Stream.map((n: number) => n),
  filter: Stream.filter(() => true),
  take: Stream.take(1e9),
  tap: Stream.tap(() => IO.sleep(0)),
  mapIO: Stream.mapIO((n: number) => IO.succeed(n)),
  concurrentMapIO: Stream.mapIO((n: number) => IO.succeed(n), { concurrency: 3 }),
  timeout: Stream.timeout(60_000),
  retry: Stream.retry(),
  concat: (self) => Stream.concat(Stream.empty, self, self),
  flatMap: Stream.flatMap((n: number) => Stream.fromIterable([n])),
  readable: (self) => Stream.fromReadable(() => Stream.toReadable(self)),
  iterable: (self) => Stream.fromIterable(Stream.toAsyncIterable(self)),
};

Deno.test("stopping early closes the source once, through every operator and for every reason", async () => {
  for (const [name, operator] of Object.entries(OPERATORS)) {
    const { seen, stream } = counter();
    const through = operator(stream);
    const bug = new Error("bug");
    assertEquals(await success(pipe(through, Stream.take(3), Stream.collect)), [0, 1, 2], name);
    assertEquals(await pipe(through, Stream.forEach(() => IO.fail("no"))), Either.left("no"));
    const throwing = Stream.forEach(() => {
      throw bug;
    });
    assertEquals(await rejection(throwing(through)), bug);
    let waiting = false;
    const cancel = start(pipe(through, Stream.forEach(() => (waiting = true, IO.never))));
    await until(() => waiting);
    await cancel();
    for await (const _ of Stream.toAsyncIterable(through)) break;
    const reader = Stream.toReadable(through).getReader();
    await reader.read();
    await reader.cancel();
    assertEquals([seen.opened, seen.closed], [6, 6], name);
  }
});

Deno.test("a slow consumer holds the source back", async () => {
  for (const [name, operator] of Object.entries(OPERATORS)) {
    const { seen, stream } = counter();
    const check = (n: number) => pipe(IO.sleep(1), IO.map(() => assert(seen.read <= n + 4, `${name}: ${seen.read}`)));
    await success(pipe(operator(stream), Stream.take(12), Stream.forEach(check)));
  }
});

Deno.test("a failure comes after the elements before it, through every operator", async () => {
  const broken = Stream.concat(Stream.fromIterable([1, 2]), Stream.fromReader(() => IO.fail(new Error("cut"))));
  for (const [name, operator] of Object.entries(OPERATORS)) {
    const { log, note } = journal();
    const result = await pipe(operator(broken), Stream.forEach(note));
    assertEquals([log, String(Either.isLeft(result) && result.left)], [[1, 2], "Error: cut"], name);
  }
});

Deno.test("operators agree with those of arrays", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(3_000), fc.nat(3_000), fc.integer({ min: 1, max: 5 }), async (size, count, concurrency) => {
      const items = [...Array(size).keys()];
      const stream = pipe(
        Stream.fromIterable(items),
        Stream.filter((n) => n % 3 > 0),
        Stream.mapIO((n) => IO.succeed(n + 1), { concurrency }),
        Stream.map((n) => n * 2),
        Stream.take(count),
      );
      const expected = items.filter((n) => n % 3 > 0).map((n) => (n + 1) * 2).slice(0, count);
      assertEquals(await success(Stream.collect(stream)), expected);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

Deno.test("concat and empty are a monoid, failures included", async () => {
  const streams = fc.tuple(fc.array(fc.integer(), { maxLength: 4 }), fc.option(fc.string(), { freq: 2 })).map((
    [items, error],
  ) => scripted<string, number>(...items.map(IO.succeed), ...(error === null ? [] : [IO.fail(error)])));
  const observe = async (stream: Stream.Stream<string, number>) => {
    const { log, note } = journal();
    return [await pipe(stream, Stream.forEach(note)), log];
  };
  const { concat, empty } = Stream;
  await fc.assert(
    fc.asyncProperty(streams, streams, streams, async (a, b, c) => {
      assertEquals(await observe(concat(concat(a, b), c)), await observe(concat(a, concat(b, c))));
      assertEquals(await observe(concat(empty, a)), await observe(a));
      assertEquals(await observe(concat(a, empty)), await observe(a));
    }),
    SEEDED,
  );
});

Deno.test("a million elements, and a stream concatenated 20,000 deep, need no stack", async () => {
  const sum = Stream.reduce(0, (total, n: number) => total + n);
  const million = Stream.suspend(() => Stream.fromIterable(Array(1_000_000).keys()));
  assertEquals(await success(pipe(million, Stream.mapIO(() => IO.succeed(1)), sum)), 1_000_000);
  let left: Stream.Stream<never, number> = Stream.empty;
  let right = left;
  for (let count = 0; count < 20_000; count++) {
    left = Stream.concat(left, Stream.fromIterable([1]));
    right = Stream.concat(Stream.fromIterable([1]), right);
  }
  assertEquals([await success(sum(left)), await success(sum(right))], [20_000, 20_000]);
});

Deno.test("mapIO keeps the order, bounds the work, and waits for what it cancels", async () => {
  const { log, note } = journal();
  let [running, most] = [0, 0];
  const work = (n: number) =>
    IO.bracket(
      IO.sync(() => most = Math.max(most, ++running)),
      () => n < 4 ? pipe(IO.sleep(8 - 2 * n), IO.map(() => n)) : IO.never,
      () => pipe(IO.sleep(1), IO.map(() => running--)),
    );
  await success(pipe(counter().stream, Stream.mapIO(work, { concurrency: 3 }), Stream.take(4), Stream.forEach(note)));
  assertEquals([log, most, running], [[0, 1, 2, 3], 3, 0]);
});

Deno.test("retry() tries a read again, and neither skips nor repeats", async () => {
  const flaky = scripted<string, string>(IO.fail("transient"), IO.fail("transient"), IO.succeed("success"));
  assertEquals(await pipe(flaky, Stream.retry({ times: 5 }), Stream.collect), Either.right(["success"]));
  assertEquals(await pipe(flaky, Stream.retry({ times: 1 }), Stream.collect), Either.left("transient"));
  for (const concurrency of [1, 3]) {
    const failed = new Set();
    const secondTime = (n: number) => IO.suspend(() => failed.has(n) ? IO.succeed(n) : IO.fail(failed.add(n)));
    const stream = pipe(Stream.fromIterable([1, 2, 3, 4]), Stream.mapIO(secondTime, { concurrency }), Stream.retry());
    assertEquals(await success(Stream.collect(stream)), [1, 2, 3, 4]);
  }
});

Deno.test("retry() does not take a broken source for one that has ended", async () => {
  async function* broken() {
    yield 1;
    throw new Error("cut");
  }
  const result = await pipe(Stream.fromIterable(broken()), Stream.retry(), Stream.collect);
  assertEquals(Either.isLeft(result) && result.left.message, "cut");
});

Deno.test("timeout() limits each read and not the consumer, and a read that it cut short is not lost", async () => {
  using clock = fakeClock();
  const slow = Stream.suspend(() =>
    Stream.fromIterable(async function* () {
      for (const word of ["slow", "data"]) yield await success(pipe(IO.sleep(100), IO.map(() => word)));
    }())
  );
  const runs = [
    pipe(slow, Stream.timeout(50), Stream.collect),
    pipe(slow, Stream.timeout(150), Stream.tap(() => IO.sleep(1_000)), Stream.collect),
    pipe(slow, Stream.timeout(30), Stream.retry({ times: 3 }), Stream.collect),
  ].map((io) => IO.run(io));
  await clock.tick(5_000);
  assertEquals((await failure(runs[0] as Promise<Either<IO.TimeoutError, unknown>>, "TimeoutError")).ms, 50);
  assertEquals([await success(runs[1]), await success(runs[2])], [["slow", "data"], ["slow", "data"]]);
  assertEquals(clock.hasTimer(), false);
});

Deno.test("an iterator is closed when the stream stops, and serves only one run", async () => {
  const { log } = journal();
  function* numbers() {
    try {
      for (;;) yield 1;
    } finally {
      log.push("closed");
    }
  }
  const first = pipe(Stream.fromIterable(numbers()), Stream.take(1), Stream.collect);
  assertEquals([await success(first), log], [[1], ["closed"]]);
  await assertRejects(() => first, TypeError, "one run");
});

Deno.test("a way out throws the failure, takes an environment, and stops in the middle of a read", async () => {
  const needy = Stream.fromReader(() => pipe(IO.ask<{ error: Error }>(), IO.flatMap(({ error }) => IO.fail(error))));
  const env = { error: new Error("from the environment") };
  assertEquals(await rejection(Array.fromAsync(Stream.toAsyncIterable(needy, { env }))), env.error);
  assertEquals(await rejection(Stream.toReadable(needy, { env }).getReader().read()), env.error);

  const { log, note } = journal();
  const stuck = Stream.fromReader(() => IO.bracket(note("reading"), () => IO.never, () => note("released")));
  const reader = Stream.toReadable(stuck).getReader();
  const read = reader.read();
  await until(() => log.length > 0);
  await reader.cancel();
  assertEquals([(await read).done, log], [true, ["reading", "released"]]);

  const controller = new AbortController();
  const aborted = rejection(Array.fromAsync(Stream.toAsyncIterable(stuck, { signal: controller.signal })));
  await until(() => log.length > 2);
  controller.abort("stop");
  assertEquals([await aborted, log.length], ["stop", 4]);
});

Deno.test("misuse throws where it is written", () => {
  assertThrows(() => Stream.take(-1), RangeError);
  assertThrows(() => Stream.takeBytes(0.5), RangeError);
  assertThrows(() => Stream.timeout(NaN), RangeError);
  assertThrows(() => Stream.mapIO(IO.succeed, { concurrency: 0 }), RangeError);
  assertThrows(() => Stream.lines({ encoding: "klingon" }), RangeError);
  assertThrows(() => Stream.fromIterable(function* () {} as never), TypeError, "call it first");
});

Deno.test("a spent ReadableStream is not taken for an empty one", async () => {
  const run = Stream.collect(Stream.fromIterable(ReadableStream.from([1])));
  assertEquals(await run, Either.right([1]));
  assert(Either.isLeft(await run));
});

Deno.test("the failure that an async callback awaited and returned is not dropped", async () => {
  const result: Either<string, void> = await pipe(
    Stream.fromIterable([1]),
    Stream.forEach(async () => await IO.fail("lost")),
  );
  assertEquals(result, Either.left("lost"));
});

Deno.test("a stream that goes on with itself 20,000 times does not grow deeper", async () => {
  const from = (n: number): Stream.Stream<never, number> =>
    Stream.concat(Stream.fromIterable([n]), Stream.suspend(() => from(n + 1)));
  assertEquals((await success(pipe(from(1), Stream.take(20_000), Stream.collect))).at(-1), 20_000);
});

Deno.test("ensuring() runs once around a stream that throws before its first read, and the throw is the defect", async () => {
  const bug = new Error("bug");
  for (const count of [0, 1]) {
    const { log, note } = journal();
    const broken = Stream.suspend((): Stream.Stream<never, number> => {
      throw bug;
    });
    const work = pipe(broken, Stream.ensuring(note("cleanup")), Stream.take(count), Stream.collect);
    assertEquals([await rejection(work), log], [bug, ["cleanup"]]);
  }
});
