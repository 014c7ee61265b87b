import { Option, Predicate as P } from "@penstock/fp";
import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../tests/_helpers.ts";

const { always: t, never: f, and, or, not } = P;

Deno.test("predicates are a boolean algebra", () => {
  const test = fc.func<[number], boolean>(fc.boolean());
  fc.assert(
    fc.property(test, test, test, fc.integer(), (p, q, r, n) => {
      for (
        const [left, right] of [
          [and(p, q), and(q, p)],
          [or(or(p, q), r), or(p, or(q, r))],
          [and(p, or(q, r)), or(and(p, q), and(p, r))],
          [or(p, and(q, r)), and(or(p, q), or(p, r))],
          [and(p, t), or(p, f)],
          [and(p, not(p)), f],
          [or(p, not(p)), t],
          [not(not(p)), p],
          [P.nand(p, q, r), or(not(p), not(q), not(r))],
          [P.nor(p, q, r), and(not(p), not(q), not(r))],
          [P.xnor(p, q, r), or(P.allOf([p, q, r]), P.noneOf([p, q, r]))],
          [P.oneOf([p, q]), not(P.xnor(p, q))],
          [P.anyOf([p, q, r]), or(p, q, r)],
        ]
      ) assertEquals(left(n), right(n));
    }),
    SEEDED,
  );
});

Deno.test("the lists have their truth tables, also when empty", () => {
  const table = (combine: typeof P.allOf) =>
    [[], [t, t], [t, f], [f, f], [t, t, t]].map((list) => Number(combine(list)(0))).join("");
  assertEquals([P.allOf, P.anyOf, P.noneOf, P.oneOf].map(table), ["01001", "01101", "10010", "00100"]);
  assertThrows(() => (and as () => unknown)(), TypeError, "one function or more");
  assertThrows(() => or([t] as never), TypeError, "anyOf");
  assert(P.allOf(Array(1_000_000).fill(t))(0));
});

Deno.test("evaluation stops as soon as the answer is known, and passes on no further argument", () => {
  const unreached = (): boolean => assert(false) as never;
  for (
    const test of [
      and(f, unreached),
      or(t, unreached),
      P.nand(f, unreached),
      P.nor(t, unreached),
      P.xnor(t, f, unreached),
      P.oneOf([t, t, unreached]),
    ]
  ) {
    assertEquals(typeof test(0), "boolean");
  }
  const alone = (...args: unknown[]) => args.length === 1;
  for (
    const test of [
      and(alone),
      or(alone),
      not(not(alone)),
      not(P.nand(alone)),
      not(P.nor(alone)),
      P.xnor(alone, t),
      P.oneOf([alone]),
      P.containsWhere(alone),
    ]
  ) {
    assertEquals(["a"].filter(test), ["a"]);
  }
});

Deno.test("lancet's examples hold, with nor for what it calls Nand", () => {
  const [hasDigit, isFive] = [P.containsAny("0123456789"), (text: string) => text.length === 5];
  assertEquals(["12345", "1234", "abcde"].map(and(hasDigit, isFive)), [true, false, false]);
  assertEquals(["12345", "1234", "abcdef", "dbcdckkeee", "0123456789"].map(P.nor(hasDigit, isFive)), [
    false,
    false,
    true,
    true,
    false,
  ]);
  assertEquals(["12345", "1234", "abcdef"].map(P.nand(hasDigit, isFive)), [false, true, true]);
  assertEquals(["hello!", "hello"].map(or(hasDigit, P.containsAny("!@#$%"))), [true, false]);
  const isMixedCase = not(
    or((text: string) => text.toUpperCase() === text, (text: string) => text.toLowerCase() === text),
  );
  assertEquals(["ABC", "AbC"].map(isMixedCase), [false, true]);
  const isEven = (n: number) => n % 2 === 0;
  assertEquals([2, -3, 3].map(P.xnor(isEven, P.greaterThan(0))), [true, true, false]);
  assert(not(isEven)(3));
  assertEquals([20, 21].map(Option.acceptIf(and(P.greaterThan(10), isEven), (n) => n + 1)), [
    Option.some(21),
    Option.none,
  ]);
});
