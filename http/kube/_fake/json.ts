// As a real server does, the fake keeps every digit of a 64-bit integer.

import { parseJsonText, stringifyBigInts } from "../../../either/_decode/mod.ts";
import { getOrThrow } from "../../../either/mod.ts";

export function toJson(value: unknown): string {
  return stringifyBigInts(value)!;
}

export function fromJson<A>(text: string): A {
  return getOrThrow(parseJsonText(text, () => "", { bigInts: true })) as A;
}

/** A copy of what JSON keeps of a value. */
export function copyOf<A>(value: unknown): A {
  return fromJson(toJson(value));
}
