import { Predicate as P } from "@penstock/fp";
import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../tests/_helpers.ts";

const natural = (a: number, b: number) => a - b;

Deno.test("comparisons work plainly, by a comparator, and negated", () => {
  for (
    const [plain, by, expected] of [
      [P.equal(0), P.equal(0, natural), [0]],
      [P.deepEqual(0), P.not(P.not(P.isZero)), [0]],
      [P.greaterThan(0), P.greaterThan(0, natural), [1, 2, 3]],
      [P.greaterThanOrEqual(0), P.greaterThanOrEqual(0, natural), [0, 1, 2, 3]],
      [P.lessThan(0), P.lessThan(0, natural), [-1]],
      [P.lessThanOrEqual(0), P.lessThanOrEqual(0, natural), [-1, 0]],
      [P.isIn([0, 1, 2]), P.isIn([0, 1, 2], natural), [0, 1, 2]],
      [P.isIn(new Set([0, 1, 2])), P.isIn(new Map([[0, 3], [1, 3], [2, 3]])), [0, 1, 2]],
    ] as [P.Predicate<number>, P.Predicate<number>, number[]][]
  ) {
    const values = [-1, 0, 1, 2, 3, NaN];
    for (const test of [plain, by]) {
      assertEquals(values.filter(test), expected);
      assertEquals(values.filter(P.not(test)), values.filter((n) => !expected.includes(n)));
    }
  }
  assertEquals([[null, 0].map(P.isNil), [null, 0].map(P.notNil)], [[true, false], [false, true]]);
  assert(P.equal(NaN)(NaN) && P.lessThan(new Date(1))(new Date(0)) && P.greaterThan(1, (a, b) => b - a)(0));
  const million = [...Array(1_000_000).keys()];
  assert(million.every(P.isIn(million.values())));
});

Deno.test("roughlyEqual is symmetric and relative, and survives the extremes", () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), fc.double({ min: 0, max: 1, noNaN: true }), (a, b, epsilon) => {
      assertEquals(P.roughlyEqual(a, epsilon)(b), P.roughlyEqual(b, epsilon)(a));
    }),
    SEEDED,
  );
  for (const scale of [1e-300, 1, -1e300]) {
    assertEquals([1.005, 1.02].map((n) => P.roughlyEqual(scale, 0.01)(n * scale)), [true, false]);
  }
  assertEquals([Infinity, Number.MAX_VALUE, -Infinity, NaN].map(P.roughlyEqual(Infinity, 1)), [
    true,
    false,
    false,
    false,
  ]);
  assertThrows(() => P.roughlyEqual(1, NaN), RangeError);
});

Deno.test("text is tested by code points", () => {
  const words = ["foo", "bar", "baz"];
  for (const test of [P.contains("a"), P.containsAny("abc"), P.containsWhere(P.equal("a"))]) {
    assertEquals(words.filter(test), ["bar", "baz"]);
  }
  assertEquals(["foo", "FOO", "bar", "fo", "fooo"].filter(P.equalFold("foo")), ["foo", "FOO"]);
  const [high, low] = "🌊".split("");
  for (const test of [P.contains(high), P.contains(low), P.containsAny("🌋"), P.startsWith(high), P.endsWith(low)]) {
    assert(!test("🌊"));
  }
  assert(P.contains(high)(`🌊${high}`) && P.contains("")("") && P.startsWith("🌊")("🌊a"));
  for (
    const [a, b, same] of [["ς", "Σ", true], ["K", "\u212a", true], ["𐐀", "𐐨", true], ["ß", "SS", false], [
      "ı",
      "I",
      false,
    ], [".", "a", false]] as const
  ) {
    assertEquals([P.equalFold(a)(b), P.equalFold(b)(a)], [same, same], a);
  }
});
