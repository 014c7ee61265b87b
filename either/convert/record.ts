import { quote } from "../_message/mod.ts";
import { type Either, right } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import type { ConvertError } from "./error.ts";

/**
 * Makes a record from keys and values in turn. A key with no value, a repeated key, and one that is neither text nor a
 * number are failures. `__proto__` is a key like any other.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toRecord(["foo", 1, "bar", 2]), Either.right({ foo: 1, bar: 2 }));
 * ```
 */
export function toRecord(items: Iterable<unknown>): Either<ConvertError, Record<string, unknown>> {
  const list = [...items];
  const entries = new Map<string, unknown>();
  for (let index = 0; index < list.length; index += 2) {
    const key = list[index];
    if (typeof key !== "string" && typeof key !== "number") {
      return refuse(items, "record", `item ${index} is not a key`);
    }
    if (entries.has(`${key}`)) return refuse(items, "record", `the key ${quote(key)} is there twice`);
    if (index + 1 === list.length) return refuse(items, "record", `the key ${quote(key)} has no value`);
    entries.set(`${key}`, list[index + 1]);
  }
  return right(Object.fromEntries(entries));
}
