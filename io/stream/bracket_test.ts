import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import { failure, journal, rejection, start, success, until } from "../../tests/_helpers.ts";

const numbers = Stream.fromIterable([1, 2, 3]);

Deno.test("bracket() acquires at the first read, and releases after its stream, however that ends", async () => {
  const { log, note } = journal();
  const held = <E>(inner: Stream.Stream<E, number>) =>
    Stream.bracket(note("acquire"), () => pipe(inner, Stream.ensuring(note("inner"))), () => note("release"));
  async function check(run: () => PromiseLike<unknown>) {
    await run();
    assertEquals(log.splice(0), ["acquire", "inner", "release"]);
  }
  await success(pipe(held(numbers), Stream.take(0), Stream.collect));
  assertEquals(log, []);
  await check(() => success(Stream.collect(held(numbers))));
  await check(() => success(pipe(held(numbers), Stream.take(1), Stream.collect)));
  await check(async () => assertEquals(await Stream.collect(held(Stream.fromIO(IO.fail("no")))), Either.left("no")));
  await check(() => rejection(Stream.collect(held(Stream.fromIO(IO.sync(() => JSON.parse("")))))));
  await check(() => failure(pipe(Stream.collect(held(Stream.fromIO(IO.never))), IO.timeout(1)), "TimeoutError"));
  await check(() => Promise.resolve(assertEquals(IO.runSync(Stream.collect(held(numbers))), Either.right([1, 2, 3]))));
});

Deno.test("bracket() lets an acquisition that is under way finish, and then releases it", async () => {
  const { log, note } = journal();
  const acquire = pipe(note("start"), IO.flatMap(() => IO.sleep(20)), IO.flatMap(() => note("acquired")));
  const stream = Stream.bracket(acquire, () => numbers, () => note("release"));
  const cancel = start(Stream.collect(stream));
  await until(() => log.length > 0);
  await cancel();
  assertEquals(log.splice(0), ["start", "acquired", "release"]);

  const patient = pipe(stream, Stream.timeout(1), Stream.retry({ times: 1_000, delay: 0 }));
  assertEquals(await Stream.collect(patient), Either.right([1, 2, 3]));
  assertEquals(log, ["start", "acquired", "release"]);
});

Deno.test("bracket() acquires again for a retry, and fails if release does or use throws", async () => {
  let tries = 0;
  let releases = 0;
  const flaky = Stream.bracket(
    IO.suspend(() => ++tries < 3 ? IO.fail("down") : IO.succeed(1)),
    () => numbers,
    () => releases++,
  );
  assertEquals(await pipe(flaky, Stream.retry({ delay: 0 }), Stream.collect), Either.right([1, 2, 3]));
  assert(
    await rejection(
      Stream.collect(Stream.bracket(IO.succeed(1), () => JSON.parse("") as never, () => releases++)),
    ) instanceof SyntaxError,
  );
  assertEquals(releases, 2);
  assertEquals(
    await Stream.collect(Stream.bracket(IO.succeed(1), () => numbers, () => IO.fail("stuck"))),
    Either.left("stuck"),
  );
});

Deno.test("a fork that bracket() acquires lives as long as the stream, also where pulls run in the background", async () => {
  const pumped = Stream.suspend(() => {
    const queue = IO.queue<number>(1);
    const pump = pipe(
      IO.forEach([1, 2, 3], (n) => pipe(IO.sleep(2), IO.flatMap(() => queue.offer(n)))),
      IO.map(queue.close),
    );
    return Stream.bracket(IO.fork(pump), () => Stream.fromQueue(queue), (future) => future.cancel());
  });
  assertEquals(await pipe(Stream.merge(pumped), Stream.collect, IO.timeout(5_000)), Either.right([1, 2, 3]));
  assertEquals(await Array.fromAsync(Stream.toAsyncIterable(pumped)), [1, 2, 3]);
});

Deno.test("provide() reaches a stream's reads, background work and cleanup, but not its consumer", async () => {
  const { log } = journal();
  const who = pipe(IO.ask<{ who: string }>(), IO.map(({ who }) => who));
  const names = pipe(
    Stream.bracket(who, () => numbers, () => pipe(who, IO.tap((name) => log.push(name)))),
    Stream.mapIO(() => who, { concurrency: 2 }),
    Stream.take(1),
    Stream.provide({ who: "stream" }),
    Stream.forEach((name) => pipe(who, IO.tap((own) => log.push(name, own)))),
  );
  await IO.runOrThrow(names, { env: { who: "consumer" } });
  assertEquals(log, ["stream", "consumer", "stream"]);
});

Deno.test("catchTag() leaves the source open for a retry of another failure", async () => {
  const failures = [{ _tag: "Busy" as const }, undefined, { _tag: "Gone" as const }];
  const source = pipe(
    numbers,
    Stream.mapIO((n) =>
      IO.suspend(() => {
        const error = failures.shift();
        return error ? IO.fail(error) : IO.succeed(n);
      })
    ),
  );
  const caught = pipe(source, Stream.catchTag("Gone", () => Stream.fromIterable([0])), Stream.retry({ delay: 0 }));
  assertEquals(await Stream.collect(caught), Either.right([1, 0]));
});

Deno.test("scan() starts afresh at each run", async () => {
  const totals = pipe(numbers, Stream.scan(10, (total, n) => total + n), Stream.collect);
  assertEquals([await totals, await totals], [Either.right([11, 13, 16]), Either.right([11, 13, 16])]);
});
