import { Either, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { fakeClock } from "../tests/_clock.ts";
import { success } from "../tests/_helpers.ts";

const name = pipe(IO.ask<{ name: string }>(), IO.map((env) => env.name));

Deno.test("provide() reaches branches and forks, and ends with its IO, also after a failure", async () => {
  const io = IO.gen(function* () {
    const inner = yield* pipe(
      IO.all([name, pipe(IO.fork(name), IO.flatMap((f) => f.join()))]),
      IO.provide({ name: "inner" }),
    );
    yield* pipe(IO.fail(1), IO.provide({ name: "failed" }), IO.either);
    return [...inner, yield* name];
  });
  assertEquals(await IO.run(io, { env: { name: "outer" } }), Either.right(["inner", "inner", "outer"]));
});

Deno.test("provide() keeps the methods of an instance", async () => {
  class Counter {
    #count = 0;
    next() {
      return ++this.#count;
    }
  }
  const io = pipe(IO.ask<{ next(): number; name: string }>(), IO.map((env) => `${env.name} ${env.next()}`));
  assertEquals(await pipe(io, IO.provide({ name: "ticket" }), IO.provide(new Counter())), Either.right("ticket 1"));
});

Deno.test("context has the nearest deadline, and none in cleanup", async () => {
  using _clock = fakeClock();
  const deadline = pipe(IO.context, IO.map((context) => context.deadline));
  assertEquals(await success(deadline), undefined);
  assertEquals(await success(pipe(deadline, IO.timeout(900), IO.timeout(500))), 500);
  assertEquals(await success(pipe(IO.all([deadline]), IO.timeout(300), IO.timeout(500))), [300]);
  assertEquals(await success(pipe(IO.uncancellable(IO.all([deadline])), IO.timeout(500))), [undefined]);
});
