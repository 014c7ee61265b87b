import { checkValue, refuseValue } from "../_query/mod.ts";
import type { Row, Value } from "../driver.ts";

/** Values as `node:sqlite` takes them. */
export type Bound = readonly Row[string][];

/** Throws for what would not come back as it went in. */
export function bind(values: readonly Value[]): Bound {
  const bound = [];
  for (let index = 0; index < values.length; index++) bound.push(bindable(values[index]!, index));
  return bound;
}

function bindable(value: Value, index: number): Bound[number] {
  checkValue(value, index);
  switch (typeof value) {
    case "boolean":
      return value ? 1n : 0n;
    case "number":
      // As a number it would be a REAL, which a TEXT column stores as "1.0".
      return Number.isSafeInteger(value) ? BigInt(value) : value;
    case "bigint":
      return BigInt.asIntN(64, value) === value ? value : refuseValue(index, "an integer of more than 64 bits");
    default:
      return value instanceof Date ? value.toISOString() : value;
  }
}
