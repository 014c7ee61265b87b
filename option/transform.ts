import { none, type Option, some, type ValueOf } from "./option.ts";

/**
 * Transforms the value, if there is one. The result is a Some even when `fn` returns `undefined`.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Option.some(2), Option.map((n) => n * 2)), Option.some(4));
 * ```
 */
export function map<A, B>(fn: (value: A) => B): (self: Option<A>) => Option<B> {
  return (self) => self._tag === "Some" ? some(fn(self.value)) : self;
}

/**
 * Continues with a step that may itself find nothing.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const ports = new Map([["http", 80]]);
 * const portOf = Option.flatMap((name: string) => Option.fromNullable(ports.get(name)));
 * assertEquals(portOf(Option.some("http")), Option.some(80));
 * assertEquals(portOf(Option.some("gopher")), Option.none);
 * ```
 */
export function flatMap<A, T extends Option<unknown>>(fn: (value: A) => T): (self: Option<A>) => Option<ValueOf<T>> {
  return (self) => self._tag === "Some" ? fn(self.value) as Option<ValueOf<T>> : self;
}

/**
 * Removes one level of nesting.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.flatten(Option.some(Option.some(1))), Option.some(1));
 * ```
 */
export function flatten<A>(self: Option<Option<A>>): Option<A> {
  return self._tag === "Some" ? self.value : self;
}

/**
 * Calls `fn` with the value, if there is one, and passes the Option on.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * pipe(Option.some(1), Option.tap((n) => seen.push(n)));
 * assertEquals(seen, [1]);
 * ```
 */
export function tap<A>(fn: (value: A) => void): <B extends A>(self: Option<B> & Option<A>) => Option<B> {
  return (self) => {
    if (self._tag === "Some") fn(self.value);
    return self;
  };
}

/**
 * Keeps the value only if it passes the test. A type guard narrows it.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Option.some(3), Option.filter((n) => n % 2 === 0)), Option.none);
 * ```
 */
export function filter<A, B extends A>(guard: (value: A) => value is B): (self: Option<A>) => Option<B>;
/** Keeps the value only if it passes the test. */
export function filter<A>(predicate: (value: A) => boolean): <B extends A>(self: Option<B> & Option<A>) => Option<B>;
export function filter<A>(predicate: (value: A) => boolean): (self: Option<A>) => Option<A> {
  return (self) => self._tag === "Some" && predicate(self.value) ? self : none;
}

/**
 * Tries another Option when this one is empty.
 *
 * @example
 * ```ts
 * import { Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(Option.none, Option.orElse(() => Option.some(80))), Option.some(80));
 * ```
 */
export function orElse<T extends Option<unknown>>(fn: () => T): <A>(self: Option<A>) => Option<A | ValueOf<T>> {
  return (self) => self._tag === "Some" ? self : fn() as Option<ValueOf<T>>;
}
