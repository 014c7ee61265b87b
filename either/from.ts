import type { Option } from "../option/mod.ts";
import { type Either, left, right } from "./either.ts";

/**
 * Makes a function that turns `null` and `undefined` into a failure, and anything else into a success.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const users = new Map([[1, "Ada"]]);
 * assertEquals(pipe(users.get(2), Either.fromNullable(() => "no such user")), Either.left("no such user"));
 * ```
 */
export function fromNullable<E>(onEmpty: () => E): <A>(value: A) => Either<E, NonNullable<A>> {
  return (value) => value === null || value === undefined ? left(onEmpty()) : right(value);
}

/**
 * Makes a function that gives a success for the values that pass the test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const positive = Either.fromPredicate((n: number) => n > 0, (n) => `${n} is not positive`);
 * assertEquals(positive(-1), Either.left("-1 is not positive"));
 * ```
 */
export function fromPredicate<A, B extends A, E>(
  guard: (value: A) => value is B,
  onFalse: (value: A) => E,
): (value: A) => Either<E, B>;
/** Makes a function that gives a success for the values that pass the test. */
export function fromPredicate<A, E>(
  predicate: (value: A) => boolean,
  onFalse: (value: A) => E,
): (value: A) => Either<E, A>;
export function fromPredicate<A, E>(
  predicate: (value: A) => boolean,
  onFalse: (value: A) => E,
): (value: A) => Either<E, A> {
  return (value) => predicate(value) ? right(value) : left(onFalse(value));
}

/**
 * Makes a function that turns a None into a failure, and a Some into a success.
 *
 * @example
 * ```ts
 * import { Either, Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Option.none, Either.fromOption(() => "missing")), Either.left("missing"));
 * ```
 */
export function fromOption<E>(onEmpty: () => E): <A>(option: Option<A>) => Either<E, A> {
  return (option) => option._tag === "Some" ? right(option.value) : left(onEmpty());
}
