import { Fn } from "@penstock/fp";
import { assertEquals } from "@std/assert";
import { fakeClock } from "../tests/_clock.ts";

Deno.test("each helper passes its receiver on", async () => {
  const seen: unknown[] = [];
  function note(this: unknown, _?: unknown) {
    seen.push(this);
  }
  const methods: ((argument: never) => unknown)[] = [
    Fn.memoize(note),
    Fn.debounce(note, 0),
    Fn.throttle(note, 0),
    Fn.once(note),
    Fn.after(1, note),
    Fn.before(1, note),
    Fn.partial(note),
    Fn.rearg(note as (a: unknown) => void, [0]),
    Fn.spread(note),
    Fn.wrap(0, note),
    Fn.curry(note, 1),
  ];
  const objects = methods.map((method) => ({ method }));
  for (const object of objects) await object.method([] as never);
  assertEquals(seen, objects);
  await new Promise((resolve) => setTimeout(resolve));
});

Deno.test("memoize() remembers for each receiver apart", () => {
  let calls = 0;
  const scaled = Fn.memoize(function (this: { by: number } | void, n: number) {
    calls++;
    return n * (this?.by ?? 1);
  });
  const [double, triple] = [{ by: 2, scaled }, { by: 3, scaled }];
  assertEquals([double.scaled(5), triple.scaled(5), scaled(5), double.scaled(5), calls], [10, 15, 5, 10, 3]);
});

Deno.test("debounce() with no time still gathers a burst, and runs once, later", async () => {
  using clock = fakeClock();
  for (const [leading, atOnce] of [[false, []], [true, [1]]] as const) {
    const calls: number[] = [];
    const debounced = Fn.debounce((n: number) => calls.push(n), 0, { leading });
    [1, 2, 3].forEach((n) => debounced(n));
    assertEquals(calls, [...atOnce]);
    await clock.tick(0);
    assertEquals(calls, [...atOnce, 3]);
  }
});

Deno.test("memoize() ignores the receiver of an arrow function, and clears and limits those of a method", () => {
  let calls = 0;
  const arrow = Fn.memoize(() => ++calls);
  assertEquals([{ arrow }.arrow(), { arrow }.arrow()], [1, 1]);
  for (const maxSize of [1, Infinity]) {
    calls = 0;
    const method = Fn.memoize(function () {
      return ++calls;
    }, { maxSize });
    const [a, b] = [{ method }, { method }];
    assertEquals([a.method(), b.method(), a.method()], [1, 2, maxSize === 1 ? 3 : 1]);
    method.clear();
    assertEquals(a.method(), maxSize === 1 ? 4 : 3);
  }
});
