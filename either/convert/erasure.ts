import { checkNow } from "../_decode/mod.ts";
import { type Either, forEach, getOrThrow, map, mapLeft, right, type Schema, wrapError } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import type { ConvertError } from "./error.ts";

/** A type that can be checked at run time: a guard, a synchronous schema, or a class. `Number` and its kin mean the primitive. */
export type Type =
  | Schema<unknown>
  | (abstract new (...args: never[]) => unknown)
  | BigIntConstructor
  | SymbolConstructor;

/** The values that a {@link Type} accepts. */
export type Instance<T> = T extends Schema<infer A> ? A
  : T extends NumberConstructor ? number
  : T extends StringConstructor ? string
  : T extends BooleanConstructor ? boolean
  : T extends BigIntConstructor ? bigint
  : T extends SymbolConstructor ? symbol
  : T extends ArrayConstructor ? unknown[]
  : T extends abstract new (...args: never[]) => infer A ? A
  : never;

/**
 * Forgets a value's type. The value stays as it is.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.erase(42), Convert.erase("a")], [42, "a"]);
 * ```
 */
export function erase(value: unknown): unknown {
  return value;
}

/**
 * Makes a function that gives a value its type back, if it really has it.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.safeUnerase(Number)(Convert.erase(42)), Either.right(42));
 * assert(Either.isLeft(Convert.safeUnerase(String)(Convert.erase(42))));
 * ```
 */
export function safeUnerase<T extends Type>(type: T): (value: unknown) => Either<ConvertError, Instance<T>> {
  if ("~standard" in type) {
    return (value) => {
      const result = checkNow<Instance<T>>(type as Schema<unknown>, value, () => "");
      if (result._tag === "Right") return result;
      return refuse(value, "the schema's type", result.left.issues[0]?.message, result.left);
    };
  }
  const has = testOf(type);
  return (value) => has(value) ? right(value as Instance<T>) : refuse(value, type.name || "the guard's type");
}

/**
 * Works as {@link safeUnerase}, for a value whose type is certain.
 *
 * @throws {ConvertError} If it has another.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.unerase(Date)(Convert.erase(new Date(0))).getTime(), 0);
 * ```
 */
export function unerase<T extends Type>(type: T): (value: unknown) => Instance<T> {
  const check = safeUnerase(type);
  return (value) => getOrThrow(check(value));
}

/**
 * Makes a function that takes any arguments, checks them against `types`, and calls `fn`.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const add = Convert.eraseFn((x, y) => x + y, Number, Number);
 * assertEquals(add(10, 32), Either.right(42));
 * assert(Either.isLeft(add(10, "32")));
 * ```
 */
export function eraseFn<Types extends Type[]>(
  fn: (...args: NoInfer<{ [K in keyof Types]: Instance<Types[K]> }>) => unknown,
  ...types: Types
): (...args: unknown[]) => Either<ConvertError, unknown> {
  const checks = types.map((type) => safeUnerase(type));
  const call = map((values: unknown[]) => (fn as (...args: unknown[]) => unknown)(...values));
  return (...args) => call(forEach(checks, (check, index) => placed(check(args[index]), "Argument", index + 1)));
}

/**
 * Makes a function that checks that a value is an array of a type, and gives a copy of it.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.castArray(Number)([1, 2, 3]), Either.right([1, 2, 3]));
 * assert(Either.isLeft(Convert.castArray(Number)([1, "2"])));
 * ```
 */
export function castArray<T extends Type>(type: T): (values: unknown) => Either<ConvertError, Instance<T>[]> {
  const check = safeUnerase(type);
  return (values) => {
    if (!Array.isArray(values)) return refuse(values, "array");
    return forEach(values, (value, index) => placed(check(value), "At index", index));
  };
}

function placed<A>(result: Either<ConvertError, A>, place: string, index: number): Either<ConvertError, A> {
  return result._tag === "Right" ? result : mapLeft(wrapError(`${place} ${index}`)<ConvertError>)(result);
}

function testOf(type: Exclude<Type, { "~standard": unknown }>): (value: unknown) => boolean {
  if ([Number, String, Boolean, BigInt, Symbol].includes(type as never)) {
    const name = type.name.toLowerCase();
    // deno-lint-ignore valid-typeof
    return (value) => typeof value === name;
  }
  // A guard written with `function` has a prototype too, but one that is empty, and that can be replaced.
  const { value: prototype, writable } = Object.getOwnPropertyDescriptor(type, "prototype") ?? {};
  if (prototype && (!writable || Reflect.ownKeys(prototype).length > 1)) return (value) => value instanceof type;
  return (value) => (type as (value: unknown) => unknown)(value) === true;
}
