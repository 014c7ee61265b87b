import { Either, IO, Option, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "./_helpers.ts";

function testLaws<M>(name: string, { of, map, flatMap, values, observe }: {
  of: (n: number) => M;
  map: (fn: (n: number) => number) => (self: M) => M;
  flatMap: (fn: (n: number) => M) => (self: M) => M;
  values: fc.Arbitrary<M>;
  observe: (self: M) => unknown;
}) {
  const plain = fc.func(fc.integer());
  // By index, since fast-check would print a generated IO by awaiting it.
  const pool = fc.sample(values, SEEDED);
  const indexes = fc.nat(pool.length - 1);
  const kleisli = fc.func(indexes).map((fn) => (n: number) => pool[fn(n)]);
  const same = async (a: M, b: M) => assertEquals(await observe(a), await observe(b));

  Deno.test(`${name} obeys the functor laws`, () =>
    fc.assert(
      fc.asyncProperty(indexes, plain, plain, async (index, f, g) => {
        const m = pool[index];
        await same(map((n) => n)(m), m);
        await same(pipe(m, map(f), map(g)), map((n) => g(f(n)))(m));
      }),
      SEEDED,
    ));

  Deno.test(`${name} obeys the monad laws`, () =>
    fc.assert(
      fc.asyncProperty(indexes, fc.integer(), kleisli, kleisli, async (index, n, f, g) => {
        const m = pool[index];
        await same(flatMap(f)(of(n)), f(n));
        await same(flatMap(of)(m), m);
        await same(pipe(m, flatMap(f), flatMap(g)), flatMap((a) => flatMap(g)(f(a)))(m));
      }),
      SEEDED,
    ));
}

testLaws<Option<number>>("Option", {
  ...Option,
  of: Option.some,
  values: fc.option(fc.integer()).map(Option.fromNullable),
  observe: (self) => self,
});

testLaws<Either<string, number>>("Either", {
  ...Either,
  of: Either.right,
  values: fc.oneof(fc.integer().map(Either.right), fc.string().map(Either.left)),
  observe: (self) => self,
});

// Two IOs are the same if they have the same effects in the same order, and the same outcome.
const effects: number[] = [];
testLaws<IO<string, number>>("IO", {
  ...IO,
  of: IO.succeed,
  values: fc.tuple(fc.integer(), fc.nat(5)).map(([n, kind]) =>
    IO.suspend(() => {
      effects.push(n);
      if (kind === 0) throw n;
      return kind === 1 ? IO.fail(`${n}`) : kind === 2 ? IO.promise(() => Promise.resolve(n)) : IO.succeed(n);
    })
  ),
  observe: async (self) => [await IO.run(self).catch((defect) => ({ defect })), effects.splice(0)],
});
