// What every driver refuses, since it would be lost or changed in silence. Everything here throws.

import { repeatedIn } from "../../../_internal/mod.ts";
import type { Value } from "../driver.ts";

/** Stands for a value that could not be made, so that it fails where any other bad value does. */
export class Unbindable {
  constructor(readonly what: string) {}
}

/** Says which value cannot be bound, without showing it. */
export function refuseValue(index: number, what: string): never {
  throw new Error(`value ${index + 1} is ${what}`);
}

export function checkValue(value: Value, index: number): void {
  const flaw = flawOf(value);
  if (flaw !== undefined) refuseValue(index, flaw);
}

function flawOf(value: unknown): string | undefined {
  switch (typeof value) {
    case "boolean":
    case "bigint":
      return undefined;
    case "number":
      return Number.isNaN(value) ? "NaN. Pass null for NULL" : undefined;
    case "string":
      if (value.includes("\0")) return "text with a NUL in it, where reading would cut it off. Store it as bytes";
      return value.isWellFormed() ? undefined : "text with half of a surrogate pair";
    case "undefined":
      return "undefined. Pass null for NULL";
  }
  if (value === null || value instanceof Uint8Array) return undefined;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : undefined;
  return value instanceof Unbindable ? value.what : "not text, a number, a boolean, a Date or bytes. See Sql.json";
}

export function checkValueCount(placeholders: number, values: number): void {
  if (placeholders === values) return;
  throw new Error(`it takes ${placeholders} values, and was given ${values}. A value needs no quotes around it`);
}

/** For a text that has several statements. */
export function checkScript(isQuery: boolean, values: number): void {
  if (isQuery) throw new Error("a query is one statement, and this text has more");
  if (values > 0) throw new Error("a text with values is one statement, and this one has more");
}

export function checkNames(names: readonly string[]): void {
  const twice = repeatedIn(names);
  if (twice !== undefined) throw new Error(`two columns are named ${twice}, so one would be lost. Rename it with AS`);
}
