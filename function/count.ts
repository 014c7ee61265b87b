import { checkCount } from "../either/_message/mod.ts";
import { none, type Option, some } from "../option/mod.ts";

/**
 * Makes a function that calls `fn` from its `n`th call on. The calls before give None.
 *
 * @example
 * ```ts
 * import { Fn, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const third = Fn.after(3, () => "done");
 * assertEquals([third(), third(), third()], [Option.none, Option.none, Option.some("done")]);
 * ```
 */
export function after<Args extends unknown[], R>(n: number, fn: (...args: Args) => R): (...args: Args) => Option<R> {
  checkCount("n", n);
  let calls = 0;
  return function (this: unknown, ...args) {
    return ++calls >= n ? some(fn.apply(this, args)) : none;
  };
}

/**
 * Makes a function that calls `fn` at most `n` times, and not "fewer than `n`" as lancet's text has it. Later calls give
 * None.
 *
 * @example
 * ```ts
 * import { Fn, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const twice = Fn.before(2, () => "called");
 * assertEquals([twice(), twice(), twice()], [Option.some("called"), Option.some("called"), Option.none]);
 * ```
 */
export function before<Args extends unknown[], R>(n: number, fn: (...args: Args) => R): (...args: Args) => Option<R> {
  checkCount("n", n);
  let calls = 0;
  return function (this: unknown, ...args) {
    return ++calls <= n ? some(fn.apply(this, args)) : none;
  };
}

/**
 * Makes a function that calls `fn` once, and from then on gives the same result, or throws the same error. To try again
 * after a failure, use `memoize`.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * const initialize = Fn.once(() => ++count);
 * assertEquals([initialize(), initialize()], [1, 1]);
 * ```
 */
export function once<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => R {
  let outcome: { value: R } | { thrown: unknown } | undefined;
  return function (this: unknown, ...args) {
    if (!outcome) {
      outcome = { thrown: new TypeError("Cannot give the result of a once() function: it has called itself") };
      try {
        outcome = { value: fn.apply(this, args) };
      } catch (thrown) {
        outcome = { thrown };
      }
    }
    if ("thrown" in outcome) throw outcome.thrown;
    return outcome.value;
  };
}
