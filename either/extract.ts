import { none, type Option, some } from "../option/mod.ts";
import type { Either, RightOf } from "./either.ts";

/**
 * Handles both cases, and gives a plain value.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const report = Either.fold((error: string) => `failed: ${error}`, (n: number) => `got ${n}`);
 * assertEquals(report(Either.right(1)), "got 1");
 * assertEquals(report(Either.left("down")), "failed: down");
 * ```
 */
export function fold<E, A, B, C>(onLeft: (error: E) => B, onRight: (value: A) => C): (self: Either<E, A>) => B | C {
  return (self) => self._tag === "Right" ? onRight(self.right) : onLeft(self.left);
}

/**
 * Gives the value, or else what `fn` makes of the failure.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Either.left("unset"), Either.getOrElse(() => 80)), 80);
 * ```
 */
export function getOrElse<E, B>(fn: (error: E) => B): <A>(self: Either<E, A>) => A | B {
  return (self) => self._tag === "Right" ? self.right : fn(self.left);
}

/**
 * Gives the value, or throws the failure itself. It is the way back into code that uses exceptions.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(Either.getOrThrow(Either.right(1)), 1);
 * assertThrows(() => Either.getOrThrow(Either.left(new RangeError("too far"))), RangeError);
 * ```
 */
export function getOrThrow<A>(self: Either<unknown, A>): A {
  if (self._tag === "Right") return self.right;
  if (self._tag === "Left") throw self.left;
  throw new TypeError("Cannot get the value: it is not an Either. An IO must be awaited first");
}

/**
 * Keeps the value, and forgets the failure.
 *
 * @example
 * ```ts
 * import { Either, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Either.toOption(Either.left("down")), Option.none);
 * ```
 */
export function toOption<T extends Either<unknown, unknown>>(self: T): Option<RightOf<T>> {
  return self._tag === "Right" ? some(self.right as RightOf<T>) : none;
}
