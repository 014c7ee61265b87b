import { Either, Option, Predicate } from "@penstock/fp";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../tests/_helpers.ts";

const same = (a: unknown, b: unknown) => Predicate.deepEqual(a)(b);

Deno.test("each built-in value equals another made in the same way, and nothing else", () => {
  const symbol = Symbol();
  class Point {
    constructor(readonly x: number) {}
  }
  const bytes = (...values: number[]) => new Uint8Array(values).buffer;
  const make = () => [
    ...[0, NaN, "0", 0n, null, undefined, {}, [], [undefined], { a: undefined }, { b: undefined }, {
      0: undefined,
      length: 1,
    }],
    ...[
      { x: 1 },
      new Point(1),
      new Point(2),
      { [symbol]: 1 },
      { [symbol]: 2 },
      Option.some(1),
      Either.left(1),
      Either.right(1),
    ],
    ...[
      new Date(0),
      new Date(1),
      new Date(NaN),
      /a/,
      /a/i,
      /b/,
      Object(1),
      Object(2),
      Object("a"),
      Object(1n),
      Object(true),
    ],
    ...[
      new Error("a"),
      new Error("b"),
      new TypeError("a"),
      new Error("a", { cause: 1 }),
      Object.assign(new Error("a"), { code: 1 }),
    ],
    ...[new AggregateError([1]), new AggregateError([2]), new DOMException("a"), new DOMException("a", "AbortError")],
    ...[
      bytes(1),
      bytes(2),
      new DataView(bytes(1, 2), 1),
      new DataView(bytes(1, 2), 0, 1),
      new Uint8Array([1]),
      new Int8Array([1]),
      new Float64Array([NaN]),
    ],
    ...[
      new Set(),
      new Set([1]),
      new Set([2]),
      new Set([{}, {}]),
      new Set([{}, []]),
      new Set([{}, 1]),
      new Map(),
      new Map([[1, undefined]]),
      new Map([[2, undefined]]),
    ],
    ...[new Map([[1, [1]]]), new Map([[1, [2]]]), new Map([[{}, 1], [{}, 2]]), new Map([[{}, 1], [{}, 1]])],
    ...[
      new URL("http://a"),
      new URL("http://b"),
      new URLSearchParams("a"),
      new URLSearchParams("b"),
      new Headers({ a: "1" }),
      new Headers({ a: "2" }),
    ],
    ...[Temporal.PlainDate.from("2026-01-01"), Temporal.PlainDate.from("2026-01-02")],
  ];
  make().forEach((a, i) =>
    make().forEach((b, j) => assertEquals(same(a, b), i === j, `${Deno.inspect(a)} and ${Deno.inspect(b)}`))
  );
  for (
    const hidden of [
      () => () => {},
      () => new WeakMap(),
      () => Promise.resolve(),
      () => new Blob(["a"]),
      () => new Request("http://a"),
      () => [].values(),
    ]
  ) {
    assert(!same(hidden(), hidden()), `${hidden}`);
  }
  assert(same({ a: 0, b: 1 }, Object.assign(Object.create(null), { b: 1, a: -0 })));
});

Deno.test("any value equals its clone, also with its Sets and Maps in another order, and equality is symmetric", () => {
  const anything = fc.anything({
    withMap: true,
    withSet: true,
    withDate: true,
    withBigInt: true,
    withBoxedValues: true,
    withTypedArray: true,
    maxDepth: 3,
  });
  fc.assert(
    fc.property(fc.array(anything), anything, (values, other) => {
      const copy = structuredClone(values);
      assert(same(new Set(values), new Set(copy.toReversed())));
      assert(same(new Map(values.map((key) => [[key], 1])), new Map(copy.toReversed().map((key) => [[key], 1]))));
      assertEquals(same(values[0], other), same(other, values[0]));
    }),
    SEEDED,
  );
});

Deno.test("cycles end, through fields, Sets and Maps, and a difference behind one is found", () => {
  type Node = { n: number; next?: Node; peers?: Set<Node>; all?: Node[]; by?: Map<Node, Node> };
  function ring(size: number, last = 0, link: "all" | "peers" | "by" = "all") {
    const nodes: Node[] = Array.from({ length: size }, (_, index) => ({ n: index === size - 1 ? last : 0 }));
    nodes.forEach((node, index) => {
      node.next = nodes[(index + 1) % size];
      Object.assign(node, {
        [link]: link === "all" ? [...nodes] : link === "peers" ? new Set(nodes) : new Map([[node, node.next]]),
      });
    });
    return nodes[0];
  }
  for (const [link, size] of [["all", 100], ["peers", 5], ["by", 5_000]] as const) {
    assertEquals([same(ring(size, 0, link), ring(size, 0, link)), same(ring(size, 0, link), ring(size, 1, link))], [
      true,
      false,
    ], link);
  }
});

Deno.test("a million levels, a shared value doubled 60 times, and a large Set of objects are no trouble", () => {
  const nest = (depth: number, wrap: (inner: unknown) => unknown, value: unknown) => {
    while (depth-- > 0) value = wrap(value);
    return value;
  };
  for (
    const [depth, wrap] of [[1_000_000, (a: unknown) => ({ a })], [50_000, (a: unknown) => new Set([a])], [
      60,
      (a: unknown) => [a, a],
    ]] as const
  ) {
    assertEquals([same(nest(depth, wrap, 1), nest(depth, wrap, 1)), same(nest(depth, wrap, 1), nest(depth, wrap, 2))], [
      true,
      false,
    ]);
  }
  const records = () => Array.from({ length: 100_000 }, (_, id) => ({ user: { id } }));
  assert(same(new Set(records()), new Set(records().reverse())));
});
