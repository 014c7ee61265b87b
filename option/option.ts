import { Done, inspectAs, Once } from "./_shape/mod.ts";

/** A value that is present. */
export interface Some<out A> {
  /** Tells a Some from a None. */
  readonly _tag: "Some";
  /** The value. */
  readonly value: A;
  /** Lets `yield*` take the value out. */
  [Symbol.iterator](): Iterator<never, A, unknown>;
}

/** The absence of a value. */
export interface None {
  /** Tells a None from a Some. */
  readonly _tag: "None";
  /** Lets `yield*` end the generator. */
  [Symbol.iterator](): Iterator<None, never, unknown>;
}

/** A value that may be absent. Unlike `A | undefined`, it can hold `undefined`, and it nests. */
export type Option<A> = Some<A> | None;

/** The fields of an Option, which is all that is left of one after JSON or `structuredClone`. */
export type OptionData<A> = { readonly _tag: "Some"; readonly value?: A } | { readonly _tag: "None" };

/** The type of the value in an Option type. */
export type ValueOf<T> = T extends Some<infer A> ? A : never;

class SomeValue<A> implements Some<A> {
  declare readonly _tag: "Some";
  declare readonly value: A;
  constructor(value: A) {
    this._tag = "Some";
    this.value = value;
  }
  [Symbol.iterator](): Iterator<never, A, unknown> {
    return new Done(this.value);
  }
  [Symbol.for("nodejs.util.inspect.custom")](...args: unknown[]): string {
    return inspectAs("Some", this.value, args);
  }
}

class NoValue implements None {
  readonly _tag = "None";
  [Symbol.iterator](): Iterator<None, never, unknown> {
    return new Once(this);
  }
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "None";
  }
}

/**
 * Makes an Option that holds `value`, whatever it is. To treat `null` as absent, use {@link fromNullable}.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Option.toNullable(Option.some(1)), 1);
 * ```
 */
export function some<A>(value: A): Option<A> {
  return new SomeValue(value);
}

/** The Option that holds nothing. */
export const none: Option<never> = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ new NoValue());

/**
 * Tells whether there is a value, and narrows the type so that `.value` can be read.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const name = Option.some("Ada");
 * assert(Option.isSome(name));
 * assertEquals(name.value, "Ada");
 * ```
 */
export function isSome<A>(self: Option<A>): self is Some<A> {
  return self._tag === "Some";
}

/**
 * Tells whether the value is absent.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * assert(Option.isNone(Option.fromNullable(null)));
 * ```
 */
export function isNone(self: Option<unknown>): self is None {
  return self._tag === "None";
}

/**
 * Gives a copy that went through JSON or `structuredClone` its prototype back, so that `yield*` works on it.
 * The value inside is left as it is.
 *
 * @throws {TypeError} If `data` is not the form of an Option.
 *
 * @example
 * ```ts
 * import { Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const stored = JSON.stringify(Option.some(1));
 * assertEquals(Option.revive(JSON.parse(stored)), Option.some(1));
 * ```
 */
export function revive<A>(data: OptionData<A>): Option<A> {
  // JSON leaves out a field that holds `undefined`, so a Some may come without its `value`.
  if (data?._tag === "Some") return some(data.value as A);
  if (data?._tag === "None") return none;
  throw new TypeError('Cannot revive an Option: the value has no _tag of "Some" or "None"');
}
