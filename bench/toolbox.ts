import { Fn, Predicate } from "@penstock/fp";
import * as Arr from "@penstock/fp/function/array";
import * as toolkit from "es-toolkit";
import * as remeda from "remeda";
import type { Comparison, Contender } from "./_comparison.ts";
import { timed } from "./_measure.ts";

const PEERS = ["es-toolkit", "Remeda"];
const users = (count: number) =>
  Array.from(
    { length: count },
    (_, id) => ({ id, name: `user ${id % 1_000}`, tags: ["a", "b"], address: { city: "Oslo", zip: id } }),
  );

function hits(memoize: (fn: (n: number) => number) => (n: number) => number): Contender {
  const square = memoize((n) => n * n);
  return timed("ns", () => {
    let sum = 0;
    for (let index = 0; index < 100_000; index++) sum += square(index % 100);
    return sum;
  }, 100_000);
}

function equality(count: number, isEqual: (a: unknown, b: unknown) => boolean): Contender {
  const [a, b] = [users(count), users(count)];
  const repeats = Math.ceil(1_000 / count);
  return timed("µs", () => Array.from({ length: repeats }, () => isEqual(a, b)).every(Boolean), repeats);
}

function over(fn: (list: ReturnType<typeof users>) => unknown[]): Contender {
  const list = users(10_000);
  return timed("µs", () => fn(list).length);
}

export const comparisons: Comparison[] = [
  {
    title: "A `memoize` hit, which Remeda does not have",
    unit: "ns",
    contenders: { "Penstock": hits(Fn.memoize), "es-toolkit": hits(toolkit.memoize) },
    goals: [{ of: ["es-toolkit"], atMost: 1 }],
  },
  ...[10, 10_000].map((count): Comparison => ({
    title: `\`deepEqual\`, ${count.toLocaleString("en-US")} records`,
    unit: "µs",
    contenders: {
      "Penstock": equality(count, (a, b) => Predicate.deepEqual(a)(b)),
      "es-toolkit": equality(count, toolkit.isEqual),
      "Remeda": equality(count, remeda.isDeepEqual),
    },
    goals: [{ of: PEERS, atMost: 1 }],
  })),
  {
    title: "`uniqueBy`, 10,000 records",
    unit: "µs",
    contenders: {
      "Penstock": over(Arr.uniqueBy((user: { name: string }) => user.name)),
      "es-toolkit": over((list) => toolkit.uniqBy(list, (user) => user.name)),
      "Remeda": over((list) => remeda.uniqueBy(list, (user) => user.name)),
    },
    goals: [{ of: PEERS, atMost: 1 }],
  },
  {
    title: "`chunk`, 10,000 records in tens",
    unit: "µs",
    contenders: {
      "Penstock": over(Arr.chunk(10)),
      "es-toolkit": over((list) => toolkit.chunk(list, 10)),
      "Remeda": over((list) => remeda.chunk(list, 10)),
    },
    goals: [{ of: PEERS, atMost: 1 }],
  },
];
