import type { Option } from "./option.ts";

/**
 * Handles both cases, and gives a plain value.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const greet = Option.fold(() => "Hello", (name: string) => `Hello, ${name}`);
 * assertEquals(greet(Option.some("Ada")), "Hello, Ada");
 * assertEquals(greet(Option.none), "Hello");
 * ```
 */
export function fold<A, B, C>(onEmpty: () => B, onValue: (value: A) => C): (self: Option<A>) => B | C {
  return (self) => self._tag === "Some" ? onValue(self.value) : onEmpty();
}

/**
 * Gives the value, or else what `fn` returns.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Option.none, Option.getOrElse(() => 80)), 80);
 * ```
 */
export function getOrElse<B>(fn: () => B): <A>(self: Option<A>) => A | B {
  return (self) => self._tag === "Some" ? self.value : fn();
}

/**
 * Gives the value, where its absence would be a bug.
 *
 * @throws {Error} If there is none.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(Option.getOrThrow(Option.some(1)), 1);
 * assertThrows(() => Option.getOrThrow(Option.none));
 * ```
 */
export function getOrThrow<A>(self: Option<A>): A {
  if (self._tag === "Some") return self.value;
  throw new Error("Cannot get the value: the Option is None");
}

/**
 * Gives the value, or `undefined`.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.toUndefined(Option.none), undefined);
 * ```
 */
export function toUndefined<A>(self: Option<A>): A | undefined {
  return self._tag === "Some" ? self.value : undefined;
}

/**
 * Gives the value, or `null`.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.toNullable(Option.none), null);
 * ```
 */
export function toNullable<A>(self: Option<A>): A | null {
  return self._tag === "Some" ? self.value : null;
}
