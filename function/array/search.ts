import * as Option from "../../option/mod.ts";

/**
 * Tells whether an array has the value in it.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assert } from "@std/assert";
 *
 * assert(pipe([1, 2, 3], Arr.includes(1)));
 * ```
 */
export function includes<A>(value: NoInfer<A>): (self: readonly A[]) => boolean {
  return (self) => self.includes(value);
}

/**
 * Gives the index of the first element that passes the test.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe([1, 2, 3], Arr.findIndex((n) => n > 2)), Option.some(2));
 * ```
 */
export function findIndex<A>(predicate: (element: A) => boolean): (self: readonly A[]) => Option.Option<number> {
  return (self) => {
    const index = self.findIndex((element) => predicate(element));
    return index < 0 ? Option.none : Option.some(index);
  };
}

/**
 * Gives the last element.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Arr.last(["a", "c"]), Arr.last([])], [Option.some("c"), Option.none]);
 * ```
 */
export function last<A>(self: readonly A[]): Option.Option<A> {
  return self.length > 0 ? Option.some(self.at(-1) as A) : Option.none;
}

/**
 * Tells whether an element passes the test.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assert } from "@std/assert";
 *
 * assert(pipe([-1, 0, 1], Arr.some((n) => n < 0)));
 * ```
 */
export function some<A>(predicate: (element: A) => boolean): (self: readonly A[]) => boolean {
  return (self) => self.some((element) => predicate(element));
}

/**
 * Tells whether no element fails the test.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Arr from "@penstock/fp/function/array";
 * import { assert } from "@std/assert";
 *
 * assert(pipe([1, 2, 3], Arr.every((n) => n > 0)));
 * ```
 */
export function every<A>(predicate: (element: A) => boolean): (self: readonly A[]) => boolean {
  return (self) => self.every((element) => predicate(element));
}
