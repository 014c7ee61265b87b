// Long loops, each at two lengths. No peer is loaded, so that a leak shows.

import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import type { Comparison } from "./_comparison.ts";
import { peakMemory } from "./_measure.ts";

const tick = IO.promise(() => Promise.resolve());
const longLived = Promise.withResolvers<never>();

/** `work` is given a count, and gives how many turns it has made. */
function flat(what: string, most: number, work: (count: number) => IO<unknown, number>): Comparison {
  const contenders = [most, most / 10].map((count) =>
    [
      count.toLocaleString("en-US"),
      peakMemory(async () => Either.getOrThrow(await IO.run(work(count), { onSuppressed() {} })) / count),
    ] as const
  );
  return {
    title: `${what}, peak memory`,
    unit: "MB",
    contenders: Object.fromEntries(contenders),
    goals: [{ of: [contenders[1]![0]], atMost: 1.2 }],
    rounds: 1,
  };
}

function looped(turn: IO<unknown, unknown>): (count: number) => IO<unknown, number> {
  let turns = 0;
  return (times) => pipe(turn, IO.map(() => ++turns), IO.repeat({ times }));
}

function* upTo(count: number): Generator<number> {
  for (let n = 0; n < count; n++) yield n;
}

const counted = Stream.reduce(0, (count) => count + 1);

/** Each read fails once, and loses a race against a promise that never settles. */
function retried(count: number): IO<unknown, number> {
  let reads = 0;
  const read = () =>
    IO.race([IO.promise(() => longLived.promise), reads++ % 2 ? IO.succeed(Option.some(1)) : IO.fail("again")]);
  return pipe(Stream.fromReader(read), Stream.retry(), Stream.take(count), counted);
}

function pipeline(count: number, pause: IO<never, unknown>): IO<unknown, number> {
  const queue = IO.queue<number>(1_024);
  const producer = pipe(
    Stream.fromIterable(upTo(count / 2)),
    Stream.forEach(queue.offer),
    IO.ensuring(IO.sync(queue.close)),
  );
  return pipe(
    Stream.merge(Stream.fromQueue(queue), Stream.fromIterable(upTo(count / 2))),
    Stream.mapIO(() => tick, { concurrency: 16, ordered: false }),
    Stream.batch(1_000, { within: 1_000 }),
    Stream.tap(() => pause),
    Stream.reduce(0, (sum, { length }) => sum + length),
    IO.alongside(producer),
  );
}

function jsonLines(count: number): IO<unknown, number> {
  const chunk = new TextEncoder().encode('{"id":1,"name":"Ada"}\n'.repeat(1_000));
  return pipe(Stream.fromIterable(upTo(count / 1_000)), Stream.map(() => chunk), Stream.jsonLines(), counted);
}

function runsOnOneSignal(count: number): IO<unknown, number> {
  return IO.promise(async ({ signal }) => {
    let runs = 0;
    while (runs < count) runs += Number(Either.isRight(await IO.run(tick, { signal })));
    return runs;
  });
}

const recursion = (count: number, n = 0): IO<never, number> =>
  n === count ? IO.succeed(n) : pipe(IO.succeed(n + 1), IO.flatMap((next) => recursion(count, next)));

export const comparisons: Comparison[] = [
  flat("A recursion of IO steps", 1e7, recursion),
  flat("Runs on one signal", 1e6, runsOnOneSignal),
  flat(
    "A loop of `race`s against a long-lived promise",
    1e6,
    looped(IO.race([IO.promise(() => longLived.promise), tick])),
  ),
  flat("A loop of `timeout`s", 1e6, looped(pipe(tick, IO.timeout(60_000)))),
  flat("A loop of `fork`s that fail unseen", 1e6, looped(IO.fork(IO.suspend(() => IO.fail(new Error("unseen")))))),
  flat("A retried stream", 1e6, retried),
  flat("A queue, `merge`, `mapIO` and `batch`", 1e7, (count) => pipeline(count, tick)),
  flat("The same with a slow consumer", 1e7, (count) => pipeline(count, IO.sleep(1))),
  flat("`jsonLines`", 1e7, jsonLines),
];
