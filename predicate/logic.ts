import { allOf, anyOf, noneOf } from "./lists.ts";
import type { Guard, Predicate } from "./predicate.ts";

/**
 * A mark for when what is left of `T` may still be a `B`, as `unknown` may. Without it, the compiler would conclude that
 * nothing is left where the guard is false.
 *
 * @internal
 */
export type Unsure<T, B> = [Extract<B, Exclude<T, B>>] extends [never] ? unknown
  : 0 extends 1 & T ? unknown
  :
    | { readonly "~not"?: B }
    | Exclude<null | undefined | (unknown extends T ? object | string | number | boolean | bigint | symbol : never), B>;

/**
 * A guard for whatever is not a `B`.
 *
 * @internal
 */
export interface Negated<A, B> {
  /** An `index` shows that it filters an array, where nothing is concluded from a false. */
  <T extends A, Index = never>(
    value: T,
    index?: Index,
  ): value is Exclude<T, B> & ([Index] extends [never] ? Unsure<T, B> : unknown);
  /** Lets `and` see what is ruled out. It does not exist at run time. */
  readonly "~not": B;
}

/**
 * Nothing, once `A` is known. Until then it lets the place of a call tell what `A` is.
 *
 * @internal
 */
export type Inferring<A> = [A] extends [unknown] ? never : Predicate<A>;

/**
 * What the guards among some tests narrow to, all together.
 *
 * @internal
 */
export type AllNarrowed<A, Tests> = Tests extends [infer First, ...infer Rest]
  ? AllNarrowed<First extends Negated<never, infer B> ? Exclude<A, B> : A & Narrowed<First>, Rest>
  : A;

/**
 * What a guard narrows to. A plain test narrows nothing.
 *
 * @internal
 */
export type Narrowed<Test> = Test extends (value: infer A) => boolean ? Test extends Guard<A, infer B> ? B : unknown
  : never;

/**
 * Is true if all of the tests are, and stops at the first that is not. Each sees the value as the first has narrowed it.
 * If a guard is joined with a plain test, trust the narrowing only where the result is true.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const words = ["a", "", 1].filter(Predicate.and(Predicate.isString, (text) => text.length > 0));
 * assertEquals(words, ["a"]);
 * ```
 */
export function and<A, B extends A, Rest extends Predicate<B>[]>(
  first: Guard<A, B>,
  ...rest: Rest
): Guard<A, B & AllNarrowed<B, Rest>>;
/** Is true if all of the tests are. */
export function and<A, B extends A>(first: Predicate<A>, second: Guard<A, B>, ...rest: Predicate<B>[]): Guard<A, B>;
/** Is true if all of the tests are. */
export function and<A>(first: Predicate<A>, ...rest: Predicate<A>[]): Predicate<A>;
export function and<A>(...predicates: Predicate<A>[]): Predicate<A> {
  return allOf(checked(predicates));
}

/**
 * Is true if one of the tests is, and stops there. Guards narrow to their union.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", null, 1].filter(Predicate.or(Predicate.isString, Predicate.isNumber)), ["a", 1]);
 * ```
 */
export function or<A, B extends A, Rest extends Guard<A, A>[]>(
  first: Guard<A, B>,
  ...rest: Rest
): Guard<A, B | (A & Narrowed<Rest[number]>)>;
/** Is true if one of the tests is. */
export function or<A>(first: Predicate<A>, ...rest: Predicate<A>[]): Predicate<A>;
export function or<A>(...predicates: Predicate<A>[]): Predicate<A> {
  return anyOf(checked(predicates));
}

/**
 * Is true where the test is false. A guard narrows to what is left. TypeScript can only rule members of a union out,
 * so to narrow `unknown` to a string, write `!isString(value)`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", 1].filter(Predicate.not(Predicate.isString)).map((n) => n + 1), [2]);
 * ```
 */
export function not<A, B extends A>(guard: Guard<A, B>): Negated<A, B> | Inferring<A>;
/** Is true where the test is false. */
export function not<A>(predicate: Predicate<A>): Predicate<A>;
export function not<A>(predicate: Predicate<A>): Predicate<A> {
  return (value) => !predicate(value);
}

/**
 * Is true unless all of the tests are. What lancet calls `Nand` is {@link nor}.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 5, 9].filter(Predicate.nand(Predicate.greaterThan(2), Predicate.lessThan(8))), [1, 9]);
 * ```
 */
export function nand<A>(first: Predicate<A>, ...rest: Predicate<A>[]): Predicate<A> {
  return not(and(first, ...rest));
}

/**
 * Is true if none of the tests is.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 5, 9].filter(Predicate.nor(Predicate.lessThan(2), Predicate.greaterThan(8))), [5]);
 * ```
 */
export function nor<A>(first: Predicate<A>, ...rest: Predicate<A>[]): Predicate<A> {
  return noneOf(checked([first, ...rest]));
}

/**
 * Is true if the tests agree: all are true, or none is.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([2, -3, 3].filter(Predicate.xnor((n) => n % 2 === 0, Predicate.greaterThan(0))), [2, -3]);
 * ```
 */
export function xnor<A>(first: Predicate<A>, ...rest: Predicate<A>[]): Predicate<A> {
  checked([first, ...rest]);
  return (value) => {
    const isFalse = !first(value);
    return rest.every((predicate) => !predicate(value) === isFalse);
  };
}

function checked<A>(predicates: Predicate<A>[]): Predicate<A>[] {
  if (predicates.length > 0 && predicates.every((predicate) => typeof predicate === "function")) return predicates;
  throw new TypeError("Cannot join the tests: pass one function or more. For a list, see allOf and anyOf");
}
