import { type Collection, inShapeOf, membersOf } from "./_shape/mod.ts";
import { none, type Option, some, type ValueOf } from "./option.ts";

/**
 * Turns a tuple, an array or a record of Options into an Option of the same shape. One None makes it None.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.all({ x: Option.some(1), y: Option.some("a") }), Option.some({ x: 1, y: "a" }));
 * assertEquals(Option.all([Option.some(1), Option.none]), Option.none);
 * ```
 */
export function all<const C extends Collection<Option<unknown>>>(
  options: C,
): Option<{ -readonly [K in keyof C]: ValueOf<C[K]> }> {
  const result = forEach(membersOf<Option<unknown>>(options), (option) => option);
  return result._tag === "Some" ? some(inShapeOf(options, result.value)) : none;
}

/**
 * Applies `fn` to each item and collects the values. It stops at the first None.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const ports = new Map([["http", 80], ["ssh", 22]]);
 * assertEquals(Option.forEach(["ssh", "http"], (name) => Option.fromNullable(ports.get(name))), Option.some([22, 80]));
 * ```
 */
export function forEach<A, T extends Option<unknown>>(
  items: Iterable<A>,
  fn: (item: A, index: number) => T,
): Option<ValueOf<T>[]> {
  const results: ValueOf<T>[] = [];
  for (const item of items) {
    const option = fn(item, results.length);
    if (option._tag === "None") return none;
    results.push(option.value as ValueOf<T>);
  }
  return some(results);
}

/**
 * Collects the values that are present, and skips the rest.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.values([Option.some(1), Option.none, Option.some(3)]), [1, 3]);
 * ```
 */
export function values<T extends Option<unknown>>(options: Iterable<T>): ValueOf<T>[] {
  const results: ValueOf<T>[] = [];
  for (const option of options) if (option._tag === "Some") results.push(option.value as ValueOf<T>);
  return results;
}
