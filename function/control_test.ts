import { flow, Fn, IO, Option } from "@penstock/fp";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import { fakeClock } from "../tests/_clock.ts";
import { SEEDED } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";

const { none, some } = Option;

Deno.test("the worked examples of lancet and fn hold", () => {
  const add = (a: number, b: number) => a + b;
  const [addOne, double] = [Fn.curry(add, 2)(1), (n: number) => n * 2];
  assertEquals([addOne(2), Fn.partial(add, 1)(2), [1, 2].map((n) => addOne(n))], [3, 3, [2, 3]]);
  assertEquals([
    Fn.compose(double, (n: number) => n + 1)(3),
    flow((n: number) => n + 1, double)(3),
    flow((n: number) => n + 1, double, (n) => n * n)(2),
  ], [8, 8, 36]);
  assertEquals(
    Fn.compose((text: string) => text.toUpperCase(), (text: string) => text.toLowerCase())("aBCde"),
    "ABCDE",
  );
  const results = (fn: () => unknown) => [fn(), fn(), fn(), fn()];
  assertEquals(results(Fn.after(2, () => 1)), [none, some(1), some(1), some(1)]);
  assertEquals(results(Fn.before(3, () => 1)), [some(1), some(1), some(1), none]);
  assertEquals(results(Fn.before(0, () => 1)), [none, none, none, none]);
});

Deno.test("curry keeps each partial call apart, and leaves out what map adds", () => {
  const list = Fn.curry((...all: unknown[]) => all, 2);
  assertEquals([list(1)(2), list(1)(3), ["a"].map(list(0) as (value: string) => unknown)], [[1, 2], [1, 3], [[
    0,
    "a",
  ]]]);
  assertThrows(() => Fn.curry(Math.random, 0), RangeError);
  assertThrows(() => Fn.rearg((a: number, b: number) => a + b, [1, 1]), RangeError);
});

Deno.test("once never calls again, even after a throw or from within", () => {
  let calls = 0;
  const failing = Fn.once(() => assert(calls++ < 0));
  assert(assertThrows(failing) === assertThrows(failing) && calls === 1);
  const recursive: () => unknown = Fn.once(() => recursive());
  assertThrows(recursive, TypeError, "itself");
});

Deno.test("memoize looks at every argument, and agrees with a plain list of the most recent calls", () => {
  const object = {};
  const args = fc.array(fc.constantFrom<unknown>(undefined, 1, "1", NaN, object, {}), { maxLength: 2 });
  fc.assert(
    fc.property(
      fc.array(args, { maxLength: 60, size: "max" }),
      fc.constantFrom(1, 3, 10, Infinity),
      (calls, maxSize) => {
        let count = 0;
        const memoized = Fn.memoize((..._: unknown[]) => count++ || undefined, { maxSize });
        const recent: { args: unknown[]; result: unknown }[] = [];
        for (const args of calls) {
          const index = recent.findIndex((each) =>
            each.args.length === args.length && each.args.every((arg, at) => Object.is(arg, args[at]))
          );
          const entry = index < 0 ? { args, result: count || undefined } : recent.splice(index, 1)[0];
          if (recent.push(entry) > maxSize) recent.shift();
          assertEquals(memoized(...args), entry.result);
        }
      },
    ),
    SEEDED,
  );
});

Deno.test("memoize shares a promise, keeps no rejection or throw, and runs no IO", async () => {
  let calls = 0;
  const load = Fn.memoize((_: string) => ++calls === 1 ? Promise.reject(new Error("once")) : Promise.resolve(calls));
  assert(load("a") === load("a"));
  await assertRejects(() => load("a"), Error, "once");
  assertEquals([await load("a"), await load("a")], [2, 2]);
  load.clear();
  assertEquals(await load("a"), 3);

  const risky = Fn.memoize(() => assert(++calls > 4));
  assertThrows(risky);
  risky();
  const effect = Fn.memoize(() => IO.sync(() => calls++));
  assert(effect() === effect());
  await IO.sleep(1);
  assertEquals(calls, 5);
  const { code } = await script(
    `import { Fn } from "@penstock/fp"; Fn.memoize(() => Promise.reject(new Error("unheard")))();`,
  ).ended;
  assertEquals(code, 1);
});

Deno.test("a memoized result expires, counted from a promise's value", async () => {
  using clock = fakeClock();
  let calls = 0;
  const slow = Fn.memoize((_: { id: number }) => IO.sleep(100).then(() => ++calls), { ttl: 50, key: ({ id }) => id });
  const first = slow({ id: 1 });
  for (const ms of [99, 50]) {
    await clock.tick(ms);
    assert(slow({ id: 1 }) === first);
  }
  await clock.tick(1);
  const second = slow({ id: 1 });
  await clock.tick(100);
  assertEquals([await first, await second], [1, 2]);
});

Deno.test("a bounded memoize lets go of its arguments", async () => {
  const source = `
    import { Fn } from "@penstock/fp";
    const memoized = Fn.memoize((a, b) => b, { maxSize: 1 });
    const held = ((key) => (memoized(key, 1), new WeakRef(key)))({});
    memoized(2, 2);
    await IO.sleep(1);
    gc();
    console.log(held.deref(), memoized(2, 2));`;
  assertEquals((await script(source, ["--v8-flags=--expose-gc"]).ended).stdout, "undefined 2\n");
});
