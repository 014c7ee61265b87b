import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { JsonParseStream } from "@std/json/parse-stream";
import { TextLineStream } from "@std/streams/text-line-stream";
import { Effect, Queue, Stream as EffectStream } from "effect";
import type { Comparison } from "./_comparison.ts";
import { timed } from "./_measure.ts";

const EACH = 10_000;
const FOUR = [0, 1, 2, 3];
const ITEMS = [...Array(EACH).keys()];
const next = (n: number) => Promise.resolve(n + 1);
const total = (numbers: readonly number[]) => numbers.reduce((sum, n) => sum + n, 0);

const produce = IO.fn(function* (queue: IO.Queue<number>) {
  for (let n = 0; n < EACH; n++) yield* queue.offer(n);
  return 0;
});
const consume = IO.fn(function* (queue: IO.Queue<number>) {
  let sum = 0;
  for (let n = 0; n < EACH; n++) sum += Option.getOrThrow(yield* queue.take());
  return sum;
});
const effectProduce = Effect.fnUntraced(function* (queue: Queue.Queue<number>) {
  for (let n = 0; n < EACH; n++) yield* Queue.offer(queue, n);
  return 0;
});
const effectConsume = Effect.fnUntraced(function* (queue: Queue.Queue<number>) {
  let sum = 0;
  for (let n = 0; n < EACH; n++) sum += yield* Queue.take(queue);
  return sum;
});

/** 200,000 records, in chunks of 64 KiB. */
function records(): Uint8Array<ArrayBuffer>[] {
  const line = (id: number) => `${JSON.stringify({ id, name: `café ${id}`, tags: ["a", "b"], active: true })}\n`;
  const bytes = new TextEncoder().encode(Array.from({ length: 200_000 }, (_, id) => line(id)).join(""));
  return Array.from(
    { length: Math.ceil(bytes.length / 65_536) },
    (_, n) => bytes.subarray(n * 65_536, (n + 1) * 65_536),
  );
}
let chunks: Uint8Array<ArrayBuffer>[] | undefined;
const idOf = (record: unknown) => (record as { id: number }).id;

export const comparisons: Comparison[] = [{
  title: "40,000 elements through a queue of 64, with 4 producers and 4 consumers",
  unit: "ms",
  contenders: {
    Penstock: timed("ms", async () => {
      const queue = IO.queue<number>(64);
      return total(Either.getOrThrow(await IO.all(FOUR.flatMap(() => [produce(queue), consume(queue)]))));
    }),
    Effect: timed("ms", async () => {
      const queue = Effect.runSync(Queue.bounded<number>(64));
      const all = FOUR.flatMap(() => [effectProduce(queue), effectConsume(queue)]);
      return total(await Effect.runPromise(Effect.all(all, { concurrency: "unbounded" })));
    }),
  },
  goals: [{ of: ["Effect"], atMost: 0.3 }],
}, {
  title: "10,000 elements through `mapIO`, 16 at a time, and `batch`",
  unit: "ms",
  contenders: {
    Penstock: timed("ms", async () =>
      Either.getOrThrow(
        await pipe(
          Stream.fromIterable(ITEMS),
          Stream.mapIO((n) => IO.promise(() => next(n)), { concurrency: 16 }),
          Stream.batch(100, { within: 1_000 }),
          Stream.reduce(0, (sum, batch) => sum + total(batch)),
        ),
      )),
    Effect: timed("ms", () =>
      Effect.runPromise(
        EffectStream.fromIterable(ITEMS).pipe(
          EffectStream.mapEffect((n) => Effect.promise(() => next(n)), { concurrency: 16 }),
          EffectStream.groupedWithin(100, 1_000),
          EffectStream.runFold(() => 0, (sum, batch) => sum + total(batch)),
        ),
      )),
  },
  goals: [{ of: ["Effect"], atMost: 0.3 }],
}, {
  title: "`jsonLines`, 200,000 records",
  unit: "ms",
  contenders: {
    "Penstock": timed("ms", async () =>
      Either.getOrThrow(
        await pipe(
          Stream.fromIterable(chunks ??= records()),
          Stream.jsonLines(),
          Stream.reduce(0, (sum, it) => sum + idOf(it)),
        ),
      )),
    "@std": timed("ms", async () => {
      const lines = ReadableStream.from(chunks ??= records()).pipeThrough(new TextDecoderStream()).pipeThrough(
        new TextLineStream(),
      );
      let sum = 0;
      for await (const record of lines.pipeThrough(new JsonParseStream())) sum += idOf(record);
      return sum;
    }),
  },
  goals: [{ of: ["@std"], atMost: 0.5 }],
  rounds: 3,
}];
