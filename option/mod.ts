/**
 * A value that may be absent: `{ _tag: "Some", value }` or `{ _tag: "None" }`.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const port = pipe(Option.fromNullable(new URL("http://a:8080").port || null), Option.map(Number), Option.getOrElse(() => 80));
 * assertEquals(port, 8080);
 * ```
 */

export { all, forEach, values } from "./combine.ts";
export { fold, getOrElse, getOrThrow, toNullable, toUndefined } from "./extract.ts";
export { acceptIf, fromNullable, fromPredicate } from "./from.ts";
export { fn, gen } from "./gen.ts";
export { isNone, isSome, none, revive, some } from "./option.ts";
export type { None, Option, OptionData, Some, ValueOf } from "./option.ts";
export { filter, flatMap, flatten, map, orElse, tap } from "./transform.ts";
