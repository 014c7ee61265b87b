import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { journal, SEEDED, start, success, until } from "../../tests/_helpers.ts";

const write = <E, A>(sink: Stream.Sink<E, A>, ...items: NoInfer<A>[]) =>
  pipe(Stream.fromIterable(items), Stream.into(sink));

Deno.test("tee and discard are a monoid, failures and closing included", async () => {
  const { tee, discard } = Stream;
  type Sink = Stream.Sink<string, number>;
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(9)), fc.tuple(fc.nat(20), fc.nat(20), fc.nat(20)), async (items, failAt) => {
      const observe = async (combine: (a: Sink, b: Sink, c: Sink) => Sink) => {
        const { log, note } = journal();
        const [a, b, c] = failAt.map((bad, id) =>
          Stream.sink((n: number) => n === bad ? IO.fail(`${id}`) : note([id, n]), () => note([id, "closed"]))
        );
        return [await write(combine(a, b, c), ...items), log];
      };
      assertEquals(await observe((a, b, c) => tee(tee(a, b), c)), await observe((a, b, c) => tee(a, tee(b, c))));
      assertEquals(await observe((a) => tee(discard, a)), await observe((a) => a));
      assertEquals(await observe((a) => tee(a, discard)), await observe((a) => a));
    }),
    SEEDED,
  );
});

Deno.test("writers broadcast, map and filter", async () => {
  const buffers = [journal(), journal(), journal()];
  await success(write(Stream.tee(...buffers.map(({ note }) => Stream.sink(note))), "Broadcast message"));
  assertEquals(buffers.map(({ log }) => log), Array(3).fill(["Broadcast message"]));

  const { log, note } = journal();
  const stamped = pipe(
    Stream.sink((line: string) => note(line)),
    Stream.mapSink((line: string) => `[15:04:05] ${line}`),
    Stream.filterSink((line) => line !== ""),
  );
  await success(write(stamped, "Log message 1", "", "Log message 2"));
  assertEquals(log, ["[15:04:05] Log message 1", "[15:04:05] Log message 2"]);
});

Deno.test("withMetrics counts writes, bytes, time and errors", async () => {
  const sink = Stream.withMetrics(
    Stream.sink((item: string | Uint8Array) => IO.suspend(() => item === "" ? IO.fail("empty") : IO.sleep(1))),
  );
  assertEquals(await write(sink, "é🌊", new Uint8Array(4), ""), Either.left("empty"));
  const { ms, ...counts } = sink.metrics;
  assertEquals(counts, { writes: 2, bytes: 10, errors: 1 });
  assert(ms > 0);
});

Deno.test("a WritableStream is closed after a good run, aborted after any other, or kept open", async () => {
  const { log } = journal();
  const open = () =>
    new WritableStream<number>({
      write: (n) => n < 0 ? Promise.reject("full") : void log.push(n),
      close: () => void log.push("closed"),
      abort: () => void log.push("aborted"),
    });
  const after = (rest: Stream.Stream<string, number>) =>
    pipe(Stream.concat(Stream.fromIterable([1]), rest), Stream.into(Stream.fromWritable(open)));
  await success(after(Stream.empty));
  assertEquals(await after(Stream.fromReader(() => IO.fail("cut"))), Either.left("cut"));
  const cancel = start(after(Stream.fromReader(() => IO.never)));
  await until(() => log.length === 5);
  await cancel();
  assertEquals(log.splice(0), [1, "closed", 1, "aborted", 1, "aborted"]);

  assertEquals(await write(Stream.fromWritable(open, { onError: String }), -1), Either.left("full"));
  const shared = open();
  for (const n of [1, 2]) await success(write(Stream.fromWritable(() => shared, { keepOpen: true }), n));
  assertEquals([log, shared.locked], [[1, 2], false]);
});
