import { Option, pipe, Predicate } from "@penstock/fp";
import { typeOf } from "../tests/_exact.ts";

const { and, or, not, isString, isNumber, isBoolean, isNil, notNil } = Predicate;
declare const mixed: (string | number | boolean | null)[];
declare const names: (string | undefined)[];
declare const things: unknown[];
declare const hasA: (value: unknown) => value is { a: 1 };
declare const hasB: (value: unknown) => value is { b: 2 };

typeOf(mixed.filter(and(isString, (text) => text.length > 0, Predicate.contains("a")))).is<string[]>();
typeOf(mixed.filter(and(Predicate.always, isNumber, (n) => n > 0))).is<number[]>();
typeOf(names.filter(and(notNil, (name) => name.length > 0))).is<string[]>();
typeOf(things.filter(and(hasA, hasB))).is<({ a: 1 } & { b: 2 })[]>();
typeOf(mixed.filter(or(isString, isNumber, isBoolean))).is<(string | number | boolean)[]>();
typeOf(mixed.filter(or(isString, (value) => Boolean(value)))).is<typeof mixed>();
typeOf(mixed.filter(not(or(isNil, isBoolean)))).is<(string | number)[]>();
typeOf(mixed.filter(and(or(isString, isNumber), not(isString)))).is<number[]>();
typeOf(pipe(Option.some(mixed[0]), Option.filter(isString))).is<Option<string>>();
typeOf(and(Predicate.greaterThan(0), Predicate.isIn([1, 2]))).is<Predicate.Predicate<number>>();
typeOf(Predicate.equal("a")).is<Predicate.Predicate<string>>();

typeOf(pipe(Option.some({ age: 1 }), Option.filter(not((user) => user.age > 1)))).is<Option<{ age: number }>>();

// @ts-expect-error `and` needs one test at least.
and();
// @ts-expect-error Objects need a comparator.
Predicate.greaterThan({ a: 1 });
// @ts-expect-error Text is not compared with numbers.
["a"].filter(Predicate.greaterThan(0));

// A negated guard never narrows to nothing.
declare const isA: (value: unknown) => value is "a";
export function negated<T>(thing: unknown, text: string | null, either: string | number, list: (T | string)[]): T[] {
  if (!not(isString)(thing)) typeOf(thing).is<NonNullable<unknown>>();
  if (!not(isA)(text)) typeOf(text).is<string>();
  if (!not(isString)(either)) typeOf(either).is<string>();
  if (not(isString)(thing) && typeof thing === "number") typeOf(thing).is<number>();
  typeOf(things.filter(not(isString))).is<unknown[]>();
  return list.filter(not(isString));
}
