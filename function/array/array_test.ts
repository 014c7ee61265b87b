import { Option, pipe } from "@penstock/fp";
import * as Arr from "@penstock/fp/function/array";
import * as Num from "@penstock/fp/function/math";
import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../../tests/_helpers.ts";

const { none, some } = Option;

Deno.test("zen's worked examples hold, and the input stays as it is", () => {
  const slice = Object.freeze(Arr.range(1, 5));
  assertEquals([Num.min(slice), Num.max(slice), Num.avg(slice), Arr.last(slice)], [some(1), some(5), some(3), some(5)]);
  assertEquals([pipe(slice, Arr.filter((n) => n < 3)), pipe(slice, Arr.map((n) => n * 2))], [[1, 2], [2, 4, 6, 8, 10]]);
  assertEquals([
    pipe(slice, Arr.includes(1)),
    pipe(slice, Arr.some((n) => n === 2)),
    pipe(slice, Arr.every((n) => n < 6)),
  ], [true, true, true]);
  assertEquals<unknown>([pipe(slice, Arr.pop(1)), pipe(slice, Arr.insert(1, 2))], [
    some([[1, 3, 4, 5], 2]),
    some([1, 2, 2, 3, 4, 5]),
  ]);
  assertEquals(pipe(slice, Arr.sortBy((n) => -n)), [5, 4, 3, 2, 1]);
  assertEquals(Arr.cartesian([1, 2], [3, 4]), [[1, 3], [1, 4], [2, 3], [2, 4]]);
  assertEquals(pipe([1, 2, 3, 4], Arr.chunk(2)), [[1, 2], [3, 4]]);
  assertEquals([pipe(["asd", "qwe"], Arr.map((text) => text.length)), pipe([1, 2, 2, 3], Arr.uniqueBy((n) => n))], [[
    3,
    3,
  ], [1, 2, 3]]);
  assertEquals([Num.min([1, 2, 3]), Num.max([1, 2, 3]), Num.avg([1, 2, 3]), Num.sum([1, 2, 3])], [
    some(1),
    some(3),
    some(2),
    6,
  ]);
});

Deno.test("where there is no answer there is None, and misuse throws", () => {
  for (
    const result of [
      ...[Num.min, Num.max, Num.avg, Num.sub, Num.div].flatMap((fn) => [fn([]), fn([1, NaN]), fn([NaN, 1])]),
      ...[Num.div([1, -0]), Arr.pop()([]), Arr.pop(1)([1]), Arr.insert(2, 0)([1]), Arr.findIndex(Boolean)([0])],
    ]
  ) assertEquals(result, none);
  assertEquals<unknown>([
    Arr.last([undefined]),
    Num.div([0, 2]),
    Arr.range(1, 0),
    Arr.cartesian([1], []),
    Arr.cartesian(),
  ], [some(undefined), some(0), [], [], [[]]]);
  for (
    const misuse of [
      () => Arr.range(0.5, 1),
      () => Arr.chunk(0),
      () => Arr.take(-1),
      () => Arr.pop(-1),
      () => Arr.insert(NaN, 0),
    ]
  ) assertThrows(misuse, RangeError);
  assertThrows(() => Num.sum(["1"] as never), TypeError);
});

Deno.test("sums keep small parts, and a mean does not overflow", () => {
  assertEquals([Num.sum([1e100, 1, -1e100]), Num.sum([Infinity, 1]), Num.avg([1e308, 1e308])], [
    1,
    Infinity,
    some(1e308),
  ]);
});

Deno.test("a result too large to hold is refused before it is built", () => {
  assertThrows(() => Arr.range(0, Number.MAX_SAFE_INTEGER), RangeError, "limit");
  assertThrows(() => Arr.cartesian(...Array(2_000).fill([1, 2])), RangeError, "limit");
});

Deno.test("both sorts agree with the platform's stable sort, and chunks join up again", () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(5), { size: "medium" }),
      fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(Infinity)),
      (keys, size) => {
        const items = keys.map((key, index) => ({ key, index }));
        assertEquals(
          pipe(items, Arr.sortBy(({ key }) => key, { descending: true })),
          items.toSorted((a, b) => b.key - a.key),
        );
        assertEquals(pipe(items, Arr.chunk(size)).flat(), items);
        const expected = items.toSorted((a, b) => a.key - b.key);
        Arr.sortWith({
          length: items.length,
          less: (i, j) => items[i].key < items[j].key,
          swap: (i, j) => [items[i], items[j]] = [items[j], items[i]],
        });
        assertEquals(items, expected);
      },
    ),
    SEEDED,
  );
  for (const descending of [false, true]) {
    assertEquals(pipe([NaN, 2, null, 1], Arr.sortBy((n) => n, { descending })), [
      ...descending ? [2, 1] : [1, 2],
      NaN,
      null,
    ]);
  }
});

Deno.test("everything takes a million elements", () => {
  const million = Arr.range(1, 1_000_000);
  for (
    const fn of [
      Arr.map(String),
      Arr.filter(Boolean),
      Arr.uniqueBy(Number),
      Arr.chunk(1),
      Arr.sortBy(Number),
      Arr.take(Infinity),
      Arr.cartesian,
    ]
  ) {
    assertEquals((fn as (list: number[]) => unknown[])(million).length, 1_000_000);
  }
  for (const fn of [Num.min, Num.max, Num.avg, Num.sub, Num.div, Arr.pop(0), Arr.insert(0, 0)]) {
    assert((fn as (list: number[]) => Option<unknown>)(million)._tag === "Some");
  }
  assertEquals([Num.sum(million.values()), Num.mul(million)], [500_000_500_000, Infinity]);
});
