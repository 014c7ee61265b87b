import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertMatch } from "@std/assert";
import { failure, journal, success } from "../tests/_helpers.ts";

const bug = IO.sync((): string => {
  throw new RangeError("bug");
});
const after = <T extends IO.AnyIO>(ms: number, io: T) => pipe(IO.sleep(ms), IO.flatMap(() => io));
const recovering = IO.catchDefect(() => IO.succeed("recovered"));

Deno.test("catchDefect() comes after the cleanup, and gets what was thrown with its trace", async () => {
  const { log, note } = journal();
  const job = IO.gen(function* job() {
    yield* pipe(bug, IO.ensuring(note("cleanup")));
  });
  const thrown = await success(pipe(job, IO.catchDefect((thrown) => pipe(note("caught"), IO.map(() => thrown)))));
  assert(thrown instanceof RangeError);
  assertMatch(thrown.stack!, /\n +at job /);
  assertEquals(log, ["cleanup", "caught"]);
});

Deno.test("catchDefect() stops no rival outside it, at any depth, but those inside it", async () => {
  const { log, note } = journal();
  const inside = IO.all([pipe(after(1, bug), IO.timeout(5_000)), after(10, note("inside"))]);
  const both = IO.all([recovering(inside), after(20, IO.succeed("outside"))]);
  assertEquals([await both, log], [Either.right(["recovered", "outside"]), []]);
});

Deno.test("catchDefect() sees no failure and no cancellation", async () => {
  let calls = 0;
  const counting = IO.catchDefect(() => IO.succeed(calls++));
  assertEquals(await counting(IO.fail("no")), Either.left("no"));
  const aborted = IO.promise(({ signal }) => new Promise((_, reject) => signal.onabort = () => reject(signal.reason)));
  await failure(pipe(aborted, counting, IO.timeout(1)), "TimeoutError");

  const suppressed: unknown[] = [];
  const late = pipe(IO.uncancellable(after(10, bug)), counting, IO.timeout(1));
  await failure(IO.run(late, { onSuppressed: (error) => suppressed.push(error) }), "TimeoutError");
  assertEquals([calls, suppressed.length], [0, 1]);
});

Deno.test("a pool of workers does every other job when some throw", async () => {
  const job = (n: number) => pipe(after(1, n % 10 === 0 ? bug : IO.succeed("done")), recovering);
  const jobs = Stream.fromIterable(Array(100).keys());
  const results = await success(pipe(jobs, Stream.mapIO(job, { concurrency: 8, ordered: false }), Stream.collect));
  assertEquals([results.length, results.filter((result) => result === "done").length], [100, 90]);
});
