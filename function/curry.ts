import { checkCount } from "../either/_message/mod.ts";

/** @internal */
export type Starts<Args extends unknown[]> = Args extends [...infer Start, unknown] ? Args | Starts<Start> : never;

/** @internal */
export type Drop<Args extends unknown[], Given extends unknown[]> = Given extends [unknown, ...infer More]
  ? Args extends [unknown, ...infer Rest] ? Drop<Rest, More> : []
  : Args;

/** @internal */
export type Take<Args extends unknown[], N extends number, Taken extends unknown[] = []> = Taken["length"] extends N
  ? Taken
  : Take<Args, N, [...Taken, Args[Taken["length"]]]>;

/** A function that takes its arguments in any number of calls, one or more at a time. */
export type Curried<Args extends unknown[], R> = <Given extends Starts<Args>>(
  ...args: Given
) => Drop<Args, Given> extends [unknown, ...unknown[]] ? Curried<Drop<Args, Given>, R> : R;

/**
 * Makes a function that gathers the arguments of `fn` over several calls, and calls it once it has them all.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const volume = Fn.curry((a: number, b: number, c: number) => a * b * c);
 * assertEquals([volume(2)(3)(4), volume(2, 3)(4)], [24, 24]);
 * ```
 */
export function curry<Args extends [unknown, ...unknown[]], R>(
  fn: (...args: Args) => R,
  ...arity: number extends Args["length"] ? [arity: never] : Args extends Required<Args> ? [] : [arity: never]
): Curried<Args, R>;
/** For a function with optional or rest parameters, `arity` says how many arguments to wait for. */
export function curry<Args extends unknown[], R, N extends number>(
  fn: (...args: Args) => R,
  arity: N,
): Curried<Take<Args, N>, R>;
export function curry(fn: (...args: unknown[]) => unknown, arity: number = fn.length): unknown {
  checkCount("arity", arity, 1);
  // Further arguments, such as the index that `map` adds, are left out.
  const gather = (given: unknown[], receiver?: unknown) =>
    function (this: unknown, ...args: unknown[]): unknown {
      const all = [...given, ...args];
      const self = given.length === 0 ? this : receiver;
      return all.length >= arity ? fn.apply(self, all.slice(0, arity)) : gather(all, self);
    };
  return gather([]);
}
