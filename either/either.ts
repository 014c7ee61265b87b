import { Done, inspectAs, Once } from "../option/_shape/mod.ts";

/** A failure. */
export interface Left<out E> {
  /** Tells a Left from a Right. */
  readonly _tag: "Left";
  /** What went wrong. */
  readonly left: E;
  /** Lets `yield*` end the generator with this failure. */
  [Symbol.iterator](): Iterator<Left<E>, never, unknown>;
}

/** A success. */
export interface Right<out A> {
  /** Tells a Right from a Left. */
  readonly _tag: "Right";
  /** The value. */
  readonly right: A;
  /** Lets `yield*` take the value out. */
  [Symbol.iterator](): Iterator<never, A, unknown>;
}

/** A failure of type `E`, or a value of type `A`. */
export type Either<E, A> = Left<E> | Right<A>;

/** The fields of an Either, which is all that is left of one after JSON or `structuredClone`. */
export type EitherData<E, A> =
  | { readonly _tag: "Left"; readonly left?: E }
  | { readonly _tag: "Right"; readonly right?: A };

/** The type of the failure in an Either type. */
export type LeftOf<T> = T extends Left<infer E> ? E : never;

/** The type of the value in an Either type. */
export type RightOf<T> = T extends Right<infer A> ? A : never;

class LeftValue<E> implements Left<E> {
  declare readonly _tag: "Left";
  declare readonly left: E;
  constructor(left: E) {
    this._tag = "Left";
    this.left = left;
  }
  [Symbol.iterator](): Iterator<Left<E>, never, unknown> {
    return new Once(this);
  }
  [Symbol.for("nodejs.util.inspect.custom")](...args: unknown[]): string {
    return inspectAs("Left", this.left, args);
  }
}

class RightValue<A> implements Right<A> {
  declare readonly _tag: "Right";
  declare readonly right: A;
  constructor(right: A) {
    this._tag = "Right";
    this.right = right;
  }
  [Symbol.iterator](): Iterator<never, A, unknown> {
    return new Done(this.right);
  }
  [Symbol.for("nodejs.util.inspect.custom")](...args: unknown[]): string {
    return inspectAs("Right", this.right, args);
  }
}

/**
 * Makes a failure.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * assert(Either.isLeft(Either.left("no such user")));
 * ```
 */
export function left<E>(error: E): Either<E, never> {
  return new LeftValue(error);
}

/**
 * Makes a success.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.getOrThrow(Either.right(1)), 1);
 * ```
 */
export function right<A>(value: A): Either<never, A> {
  return new RightValue(value);
}

/**
 * Tells whether it is a failure, and narrows the type so that `.left` can be read.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = Either.left(404);
 * assert(Either.isLeft(result));
 * assertEquals(result.left, 404);
 * ```
 */
export function isLeft<T extends Either<unknown, unknown>>(self: T): self is T & { readonly _tag: "Left" } {
  return self._tag === "Left";
}

/**
 * Tells whether it is a success, and narrows the type so that `.right` can be read.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = Either.right(1);
 * assert(Either.isRight(result));
 * assertEquals(result.right, 1);
 * ```
 */
export function isRight<T extends Either<unknown, unknown>>(self: T): self is T & { readonly _tag: "Right" } {
  return self._tag === "Right";
}

/**
 * Gives a copy that went through JSON or `structuredClone` its prototype back, so that `yield*` works on it.
 * What is inside is left as it is: a stored error stays plain data, which `catchTag` and `matchTag` accept.
 *
 * @throws {TypeError} If `data` is not the form of an Either.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const stored = JSON.stringify(Either.right(1));
 * assertEquals(Either.revive(JSON.parse(stored)), Either.right(1));
 * ```
 */
export function revive<E = never, A = never>(data: EitherData<E, A>): Either<E, A> {
  // JSON leaves out a field that holds `undefined`, so either may come without its field.
  if (data?._tag === "Right") return right(data.right as A);
  if (data?._tag === "Left") return left(data.left as E);
  throw new TypeError('Cannot revive an Either: the value has no _tag of "Left" or "Right"');
}
