import { type Either, left, type LeftOf, right, type RightOf } from "./either.ts";

/**
 * Transforms a success, and leaves a failure alone.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Either.right(2), Either.map((n) => n * 2)), Either.right(4));
 * ```
 */
export function map<A, B>(fn: (value: A) => B): <E>(self: Either<E, A>) => Either<E, B> {
  return (self) => self._tag === "Right" ? right(fn(self.right)) : self;
}

/**
 * Replaces a failure with another, and leaves a success alone.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const result = pipe(Either.left(404), Either.mapLeft((code) => `HTTP ${code}`));
 * assertEquals(result, Either.left("HTTP 404"));
 * ```
 */
export function mapLeft<E, F>(fn: (error: E) => F): <A>(self: Either<E, A>) => Either<F, A> {
  return (self) => self._tag === "Left" ? left(fn(self.left)) : self;
}

/**
 * Continues with a step that may itself fail. The failure types add up.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const inverse = Either.flatMap((n: number) => n === 0 ? Either.left("zero") : Either.right(1 / n));
 * assertEquals(inverse(Either.right(4)), Either.right(0.25));
 * assertEquals(inverse(Either.right(0)), Either.left("zero"));
 * ```
 */
export function flatMap<A, T extends Either<unknown, unknown>>(
  fn: (value: A) => T,
): <E>(self: Either<E, A>) => Either<E | LeftOf<T>, RightOf<T>> {
  return (self) => self._tag === "Right" ? fn(self.right) as Either<LeftOf<T>, RightOf<T>> : self;
}

/**
 * Removes one level of nesting.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.flatten(Either.right(Either.left("inner"))), Either.left("inner"));
 * ```
 */
export function flatten<E, F, A>(self: Either<E, Either<F, A>>): Either<E | F, A> {
  return self._tag === "Right" ? self.right : self;
}

/**
 * Calls `fn` with a success, and passes the Either on.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * pipe(Either.right(1), Either.tap((n) => seen.push(n)));
 * assertEquals(seen, [1]);
 * ```
 */
export function tap<A>(
  fn: (value: A) => void,
): <E, B extends A>(self: Either<E, B> & Either<unknown, A>) => Either<E, B> {
  return (self) => {
    if (self._tag === "Right") fn(self.right);
    return self;
  };
}

/**
 * Calls `fn` with a failure, and passes the Either on.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const log: string[] = [];
 * pipe(Either.left("down"), Either.tapLeft((error) => log.push(error)));
 * assertEquals(log, ["down"]);
 * ```
 */
export function tapLeft<E>(
  fn: (error: E) => void,
): <F extends E, A>(self: Either<F, A> & Either<E, unknown>) => Either<F, A> {
  return (self) => {
    if (self._tag === "Left") fn(self.left);
    return self;
  };
}

/**
 * Turns a success that does not pass the test into a failure. A type guard narrows it.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const adult = pipe(Either.right(15), Either.filter((age) => age >= 18, (age) => `${age} is too young`));
 * assertEquals(adult, Either.left("15 is too young"));
 * ```
 */
export function filter<A, B extends A, F>(
  guard: (value: A) => value is B,
  onFalse: (value: A) => F,
): <E>(self: Either<E, A>) => Either<E | F, B>;
/** Turns a success that does not pass the test into a failure. */
export function filter<A, F>(
  predicate: (value: A) => boolean,
  onFalse: (value: A) => F,
): <E, B extends A>(self: Either<E, B> & Either<unknown, A>) => Either<E | F, B>;
export function filter<A, F>(
  predicate: (value: A) => boolean,
  onFalse: (value: A) => F,
): <E>(self: Either<E, A>) => Either<E | F, A> {
  return (self) => self._tag === "Left" || predicate(self.right) ? self : left(onFalse(self.right));
}

/**
 * Recovers from any failure with a step that may itself fail.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Either.left("unset"), Either.orElse(() => Either.right(80))), Either.right(80));
 * ```
 */
export function orElse<E, T extends Either<unknown, unknown>>(
  fn: (error: E) => T,
): <A>(self: Either<E, A>) => Either<LeftOf<T>, A | RightOf<T>> {
  return (self) => self._tag === "Left" ? fn(self.left) as Either<LeftOf<T>, RightOf<T>> : self;
}

/**
 * Exchanges failure and success.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.swap(Either.left(1)), Either.right(1));
 * ```
 */
export function swap<T extends Either<unknown, unknown>>(self: T): Either<RightOf<T>, LeftOf<T>> {
  return self._tag === "Left" ? right(self.left as LeftOf<T>) : left(self.right as RightOf<T>);
}
