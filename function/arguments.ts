/** @internal */
export type Rearranged<Args extends unknown[], Order extends readonly number[]> = {
  -readonly [Place in keyof Order]: {
    [Index in keyof Order]: `${Order[Index]}` extends Place ? Args[Index & keyof Args] : never;
  }[number];
};

/**
 * Fixes the first arguments of a function.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const sayHello = Fn.partial((greeting: string, name: string) => `${greeting} ${name}`, "Hello");
 * assertEquals(sayHello("John"), "Hello John");
 * ```
 */
export function partial<First extends unknown[], Rest extends unknown[], R>(
  fn: (...args: [...First, ...Rest]) => R,
  ...first: First
): (...rest: Rest) => R {
  return function (this: unknown, ...rest) {
    return fn.call(this, ...first, ...rest);
  };
}

/**
 * Swaps the first two arguments of a function.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Fn.rearg((text: string, count: number) => text.repeat(count))(2, "a"), "aa");
 * assertEquals(Fn.rearg((a: string, b: string, c: string) => a + b + c, [2, 0, 1])("b", "c", "a"), "abc");
 * ```
 */
export function rearg<A, B, Rest extends unknown[], R>(
  fn: (a: A, b: B, ...rest: Rest) => R,
): (b: B, a: A, ...rest: Rest) => R;
/** Reorders the arguments of a function. `order` tells, for each of its parameters, at which place that now comes. */
export function rearg<Args extends unknown[], R, const Order extends readonly number[]>(
  fn: (...args: Args) => R,
  order: Order & { readonly length: Args["length"] },
): (...args: Extract<Rearranged<Args, Order>, unknown[]>) => R;
export function rearg(fn: (...args: unknown[]) => unknown, order: readonly number[] = [1, 0]): unknown {
  const places = [...order];
  if (!places.toSorted((a, b) => a - b).every((place, index) => place === index)) {
    throw new RangeError(`order must have each number from 0 to ${places.length - 1} once, but is [${places}]`);
  }
  return function (this: unknown, ...args: unknown[]) {
    return fn.call(this, ...places.map((place) => args[place]), ...args.slice(places.length));
  };
}

/**
 * Makes a function that takes the arguments of `fn` as one array.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const pairs: [string, number][] = [["a", 2]];
 * assertEquals(pairs.map(Fn.spread((text: string, count: number) => text.repeat(count))), ["aa"]);
 * ```
 */
export function spread<Args extends unknown[], R>(fn: (...args: Args) => R): (args: Readonly<Args>) => R {
  return function (this: unknown, args) {
    return fn.apply(this, args as Args);
  };
}

/**
 * Makes a function that calls `wrapper` with `fn`, and then its own arguments.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const hello = Fn.wrap((name: string) => `Hello ${name}`, (greet, name: string) => `${greet(name)}!`);
 * assertEquals(hello("John"), "Hello John!");
 * ```
 */
export function wrap<F, Args extends unknown[], R>(fn: F, wrapper: (fn: F, ...args: Args) => R): (...args: Args) => R {
  return function (this: unknown, ...args) {
    return wrapper.call(this, fn, ...args);
  };
}
