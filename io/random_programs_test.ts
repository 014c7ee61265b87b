import { IO } from "@penstock/fp";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { contextsOfRandomPrograms } from "../tests/_contexts.ts";
import { SEEDED } from "../tests/_helpers.ts";
import { program, world } from "../tests/_programs.ts";

Deno.test("random programs, cancelled at random points, release each acquisition exactly once", async () => {
  const totals = { acquired: 0, cancelled: 0 };
  await fc.assert(
    fc.asyncProperty(program, fc.nat(12), fc.boolean(), async (tree, cancelAt, atOnce) => {
      const { build, releases, signal, steps } = world(cancelAt, atOnce);
      const outcome = await IO.run(build(tree), { signal, onSuppressed() {} }).catch((reason) => reason);
      assertEquals(releases.filter((count) => count !== 1), []);

      const stepsAtEnd = steps();
      for (let turn = 0; turn < 20; turn++) await Promise.resolve();
      assertEquals(steps(), stepsAtEnd, "work went on after the run had settled");
      if (atOnce && signal.aborted) assertEquals(outcome, "cancelled");
      totals.acquired += releases.length;
      totals.cancelled += outcome === "cancelled" ? 1 : 0;
    }),
    { ...SEEDED, numRuns: 3_000 },
  );
  assert(totals.acquired > 2_000 && totals.cancelled > 500, JSON.stringify(totals));
});

Deno.test("random programs that share locks, caches and futures each see only their own async context", async () => {
  const { looks, strays } = await contextsOfRandomPrograms(SEEDED.seed);
  assertEquals(strays, []);
  assert(looks > 5_000, `${looks}`);
});
