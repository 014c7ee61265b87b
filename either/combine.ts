import { type Collection, inShapeOf, type MemberOf, membersOf } from "../option/_shape/mod.ts";
import { type Either, left, type LeftOf, right, type RightOf } from "./either.ts";

/**
 * Turns a tuple, an array or a record of Eithers into an Either of the same shape. The first failure is the result.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.all({ x: Either.right(1), y: Either.right("a") }), Either.right({ x: 1, y: "a" }));
 * assertEquals(Either.all([Either.left("first"), Either.left("second")]), Either.left("first"));
 * ```
 */
export function all<const C extends Collection<Either<unknown, unknown>>>(
  eithers: C,
): Either<LeftOf<MemberOf<C>>, { -readonly [K in keyof C]: RightOf<C[K]> }> {
  const result = validate(eithers);
  return result._tag === "Left" ? left(result.left[0]!) : result;
}

/**
 * Works as {@link all}, but gathers every failure, so that a user hears of all their mistakes at once.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const form = Either.validate({ name: Either.left("no name"), age: Either.left("no age"), id: Either.right(1) });
 * assertEquals(form, Either.left(["no name", "no age"]));
 * ```
 */
export function validate<const C extends Collection<Either<unknown, unknown>>>(
  eithers: C,
): Either<LeftOf<MemberOf<C>>[], { -readonly [K in keyof C]: RightOf<C[K]> }> {
  const [lefts, rights] = partition(membersOf<Either<unknown, unknown>>(eithers));
  return lefts.length > 0 ? left(lefts as LeftOf<MemberOf<C>>[]) : right(inShapeOf(eithers, rights));
}

/**
 * Applies `fn` to each item and collects the values. It stops at the first failure.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.forEach(["a%20b", "c"], (text) => Either.tryCatch(() => decodeURI(text))), Either.right(["a b", "c"]));
 * ```
 */
export function forEach<A, T extends Either<unknown, unknown>>(
  items: Iterable<A>,
  fn: (item: A, index: number) => T,
): Either<LeftOf<T>, RightOf<T>[]> {
  const results: RightOf<T>[] = [];
  for (const item of items) {
    const either = fn(item, results.length);
    if (either._tag === "Left") return either as Either<LeftOf<T>, never>;
    results.push(either.right as RightOf<T>);
  }
  return right(results);
}

/**
 * Splits Eithers into their failures and their values, each in order.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const [failures, values] = Either.partition([Either.right(1), Either.left("down"), Either.right(2)]);
 * assertEquals(failures, ["down"]);
 * assertEquals(values, [1, 2]);
 * ```
 */
export function partition<T extends Either<unknown, unknown>>(
  eithers: Iterable<T>,
): [lefts: LeftOf<T>[], rights: RightOf<T>[]] {
  const lefts: LeftOf<T>[] = [];
  const rights: RightOf<T>[] = [];
  for (const either of eithers) {
    if (either._tag === "Left") lefts.push(either.left as LeftOf<T>);
    else rights.push(either.right as RightOf<T>);
  }
  return [lefts, rights];
}
