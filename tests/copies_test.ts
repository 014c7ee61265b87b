// A dependency that imports the library by URL brings a second copy of it into the program.

import { Either, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { copySync } from "@std/fs";
import { toFileUrl } from "@std/path";
import fc from "fast-check";
import { AsyncLocalStorage } from "node:async_hooks";
import { failure, ROOT, SEEDED, tempDir } from "./_helpers.ts";

async function secondCopy(): Promise<typeof import("@penstock/fp/io")> {
  using dir = tempDir();
  for (const folder of ["_internal", "option", "either", "function", "io"]) copySync(ROOT + folder, dir(folder));
  return await import(toFileUrl(dir("io/mod.ts")).href);
}

const Other = await secondCopy();

Deno.test("all(), race() and timeout() of another copy end, in the async context of their own run", async () => {
  const storage = new AsyncLocalStorage();
  const look = pipe(Other.sleep(1), IO.map(() => storage.getStore()));
  const work = IO.gen(function* () {
    const both = yield* Other.all([look, look]);
    const first = yield* Other.race([IO.never, look]);
    return [...both, first, yield* pipe(look, Other.timeout(60_000)), storage.getStore()];
  });
  const results = await Promise.all(["A", "B"].map((name) => storage.run(name, () => IO.run(work))));
  assertEquals(results, ["A", "B"].map((name) => Either.right(Array(5).fill(name))));
  assertEquals(IO.runSync(Other.all([IO.succeed(1), Other.succeed(2)])), Either.right([1, 2]));
});

Deno.test("a timeout cleans up through any nesting of two copies", async () => {
  type Work = IO<unknown, unknown>;
  const layers: ((io: typeof Other, inner: Work) => Work)[] = [
    (io, inner) => io.all([io.never, inner]),
    (io, inner) => io.race([inner, io.never]),
    (io, inner) => pipe(inner, io.timeout(60_000)),
    (io, inner) => pipe(io.fork(inner), io.flatMap((future) => future.join())),
    (io, inner) => pipe(io.all([Other.fork(inner), IO.fork(io.never)]), io.flatMap(() => io.never)),
    (io, inner) => pipe(io.never, io.alongside(inner)),
    (io, inner) => io.cached(inner),
  ];
  const nesting = fc.array(fc.tuple(fc.constantFrom(...layers), fc.boolean()), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(nesting, async (chosen) => {
      const log: string[] = [];
      const held: Work = IO.bracket(IO.sync(() => log.push("open")), () => IO.never, () => log.push("close"));
      const work = chosen.reduce((inner, [layer, isOther]) => layer(isOther ? Other : IO, inner), held);
      await failure(pipe(work as IO<never, unknown>, IO.timeout(2)), "TimeoutError");
      assertEquals(log, ["open", "close"]);
    }),
    SEEDED,
  );
});
