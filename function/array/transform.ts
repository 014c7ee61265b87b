import { checkCount } from "../../either/_message/mod.ts";
import { none, type Option, some } from "../../option/mod.ts";

/**
 * Transforms each element. `fn` is given no index, so a function with an optional parameter is safe.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(["10", "10"], Arr.map(parseInt)), [10, 10]);
 * ```
 */
export function map<A, B>(fn: (element: A) => B): (self: readonly A[]) => B[] {
  return (self) => self.map((element) => fn(element));
}

/**
 * Keeps the elements that pass the test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe([1, 2, 3], Arr.filter((n) => n < 3)), [1, 2]);
 * ```
 */
export function filter<A, B extends A>(guard: (element: A) => element is B): (self: readonly A[]) => B[];
/** Keeps the elements that pass the test. */
export function filter<A>(
  predicate: (element: A) => boolean,
): <B extends A>(self: readonly B[] & readonly A[]) => B[];
export function filter<A>(predicate: (element: A) => boolean): (self: readonly A[]) => A[] {
  return (self) => self.filter((element) => predicate(element));
}

/**
 * Keeps the first `count` elements.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(["a", "b", "c"], Arr.take(2)), ["a", "b"]);
 * ```
 */
export function take(count: number): <A>(self: readonly A[]) => A[] {
  checkCount("count", count);
  return (self) => self.slice(0, count);
}

/**
 * Gives a copy with `value` at `index`, or None if the array is too short for that.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(["b", "c"], Arr.insert(0, "a")), Option.some(["a", "b", "c"]));
 * ```
 */
export function insert<B>(index: number, value: B): <A>(self: readonly A[]) => Option<(A | B)[]> {
  checkCount("index", index);
  return <A>(self: readonly (A | B)[]) => index <= self.length ? some(self.toSpliced(index, 0, value)) : none;
}

/**
 * Gives a copy without the element at `index`, and that element, or None if there is none. The default is the last.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe([1, 2, 3], Arr.pop()), Option.some<[number[], number]>([[1, 2], 3]));
 * ```
 */
export function pop(index?: number): <A>(self: readonly A[]) => Option<[rest: A[], element: A]> {
  if (index !== undefined) checkCount("index", index);
  return <A>(self: readonly A[]) => {
    const at = index ?? self.length - 1;
    return at >= 0 && at < self.length ? some<[A[], A]>([self.toSpliced(at, 1), self[at]!]) : none;
  };
}

/**
 * Keeps the first element for each key. Keys are compared as in a Set.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(["a", "A", "b"], Arr.uniqueBy((text) => text.toLowerCase())), ["a", "b"]);
 * ```
 */
export function uniqueBy<A>(
  key: (element: A) => unknown,
): <B extends A>(self: readonly B[] & readonly A[]) => B[] {
  return (self) => {
    const seen = new Set<unknown>();
    const unique = self.slice(0, 0);
    for (let index = 0; index < self.length; index++) {
      const found = key(self[index]!);
      if (seen.has(found)) continue;
      seen.add(found);
      unique.push(self[index]!);
    }
    return unique;
  };
}

/**
 * Cuts an array into pieces of `size`. The last may be shorter.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe([1, 2, 3], Arr.chunk(2)), [[1, 2], [3]]);
 * ```
 */
export function chunk(size: number): <A>(self: readonly A[]) => A[][] {
  checkCount("size", size, 1);
  return <A>(self: readonly A[]) => {
    const step = Math.min(size, self.length || 1);
    const chunks = new Array<A[]>(Math.ceil(self.length / step));
    for (let index = 0, from = 0; from < self.length; index++) {
      // For small pieces a loop is faster than `slice`.
      const length = Math.min(step, self.length - from);
      const piece = chunks[index] = new Array<A>(length);
      for (let at = 0; at < length; at++) piece[at] = self[from++]!;
    }
    return chunks;
  };
}
