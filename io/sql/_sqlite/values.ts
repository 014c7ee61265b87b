// Values on their way into SQLite and out of it. What would not come back as it went in is refused.

import type { Row, Value } from "../driver.ts";

type Stored = Row[string];

/** Throws an Error that says which value cannot be bound, without showing it. */
export function bindable(value: Value, index: number): Stored {
  function refuse(what: string): never {
    throw new Error(`value ${index + 1} is ${what}`);
  }
  if (value === null || value instanceof Uint8Array) return value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? refuse("an invalid Date") : value.toISOString();
  switch (typeof value) {
    case "boolean":
      return value ? 1n : 0n;
    case "number":
      // As a number it would be a REAL, which a TEXT column stores as "1.0".
      if (Number.isSafeInteger(value)) return BigInt(value);
      return Number.isNaN(value) ? refuse("NaN, which SQLite would store as NULL") : value;
    case "bigint":
      return BigInt.asIntN(64, value) === value ? value : refuse("an integer of more than 64 bits");
    case "string":
      if (value.includes("\0")) refuse("text with a NUL in it, where reading would cut it off. Store it as bytes");
      return value.isWellFormed() ? value : refuse("text with half of a surrogate pair");
    default:
      return refuse(
        value === undefined ? "undefined. Pass null for NULL" : "not text, a number, a boolean, a Date or bytes",
      );
  }
}

/** An integer as a number, if one can hold it. */
export function narrowed<A>(value: A): A | number {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** A row as an ordinary object. */
export function rowOf(names: readonly string[], values: readonly unknown[]): Row {
  if (names.includes("__proto__")) {
    return Object.fromEntries(names.map((name, at) => [name, narrowed(values[at])])) as Row;
  }
  const row: Record<string, unknown> = {};
  for (let at = 0; at < names.length; at++) row[names[at]!] = narrowed(values[at]);
  return row as Row;
}
