// What a long loop must let go of. The figures are in bench/.

import { Either, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import { start, success } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";

Deno.test("a promise that is given up on again and again gets one callback, and still reaches all who wait", async () => {
  for (const settle of ["resolve", "reject"] as const) {
    const pending = Promise.withResolvers<string>();
    let callbacks = 0;
    pending.promise.then = function (...args) {
      callbacks++;
      return Promise.prototype.then.apply(this, args) as never;
    };
    const waiting = IO.tryPromise(() => pending.promise, (thrown) => thrown);
    await pipe(IO.race([waiting, IO.succeed(1)]), IO.repeat({ times: 100 }));
    const storage = new AsyncLocalStorage<number>();
    const seen = pipe(IO.either(waiting), IO.map((result) => [result, storage.getStore()]));
    const runs = [1, 2].map((n) => storage.run(n, () => success(IO.run(seen))));
    await start(waiting)();
    pending[settle]("late");
    const late = settle === "resolve" ? Either.right("late") : Either.left("late");
    assertEquals([await Promise.all(runs), callbacks, await waiting], [[[late, 1], [late, 2]], 1, late]);
  }
});

Deno.test("the winner of a race against a long-lived promise can be collected", async () => {
  const source = `
    const forever = globalThis.forever = new Promise(() => {});
    const winner = new WeakRef((await IO.race([IO.promise(() => forever), IO.sync(() => ({}))])).right);
    await IO.sleep(1);
    gc();
    console.log(winner.deref());`;
  assertEquals((await script(source, ["--v8-flags=--expose-gc"]).ended).stdout, "undefined\n");
});

Deno.test("an owner keeps 1,000 unseen failures of its forks, and reports each older one once", async () => {
  for (const concurrency of [1, 2]) {
    const suppressed: unknown[] = [];
    const work = IO.gen(function* () {
      const futures = yield* IO.forEach(Array(1_500).keys(), (n) => IO.fork(IO.fail(n)), { concurrency });
      const meanwhile = suppressed.length;
      yield* IO.either(futures[1_499].join());
      return meanwhile;
    });
    assertEquals(await IO.run(work, { onSuppressed: (error) => suppressed.push(error) }), Either.right(500));
    assertEquals([suppressed.length, new Set(suppressed).size, suppressed.includes(1_499)], [1_499, 1_499, false]);
  }
});
