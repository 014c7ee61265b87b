// deno-fmt-ignore-file
// One overload for each length, one to a line: TypeScript infers a chain of callbacks in no other way.

/**
 * Joins functions into one that applies them from left to right. The first may take any arguments. Types are inferred
 * for up to 20 steps.
 *
 * @example
 * ```ts
 * import { flow } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const average = flow((a: number, b: number) => a + b, (sum) => sum / 2);
 * assertEquals(average(2, 4), 3);
 * ```
 */
export function flow<A extends unknown[], B>(first: (...args: A) => B): (...args: A) => B;
/** With 2 steps. */
export function flow<A extends unknown[], B, C>(first: (...args: A) => B, bc: (value: B) => C): (...args: A) => C;
/** With 3 steps. */
export function flow<A extends unknown[], B, C, D>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D): (...args: A) => D;
/** With 4 steps. */
export function flow<A extends unknown[], B, C, D, E>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E): (...args: A) => E;
/** With 5 steps. */
export function flow<A extends unknown[], B, C, D, E, F>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F): (...args: A) => F;
/** With 6 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G): (...args: A) => G;
/** With 7 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H): (...args: A) => H;
/** With 8 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I): (...args: A) => I;
/** With 9 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J): (...args: A) => J;
/** With 10 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K): (...args: A) => K;
/** With 11 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L): (...args: A) => L;
/** With 12 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M): (...args: A) => M;
/** With 13 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N): (...args: A) => N;
/** With 14 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O): (...args: A) => O;
/** With 15 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P): (...args: A) => P;
/** With 16 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q): (...args: A) => Q;
/** With 17 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R): (...args: A) => R;
/** With 18 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S): (...args: A) => S;
/** With 19 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S, st: (value: S) => T): (...args: A) => T;
/** With 20 steps. */
export function flow<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U>(first: (...args: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S, st: (value: S) => T, tu: (value: T) => U): (...args: A) => U;
export function flow(...steps: ((...args: unknown[]) => unknown)[]): (...args: unknown[]) => unknown {
  if (steps.length === 0) throw new TypeError("Cannot join the functions: there must be at least one");
  return joined(...steps);
}

type Step = (...args: unknown[]) => unknown;

/** Where each step has a call of its own, the engine can inline them all. */
function joined(a?: Step, b?: Step, c?: Step, d?: Step, e?: Step, ...rest: Step[]): Step {
  const count = arguments.length;
  if (count === 1) return a!;
  if (count === 2) return (...args) => b!(a!(...args));
  if (count === 3) return (...args) => c!(b!(a!(...args)));
  if (count === 4) return (...args) => d!(c!(b!(a!(...args))));
  const five: Step = (...args) => e!(d!(c!(b!(a!(...args)))));
  return count === 5 ? five : (...args) => rest.reduce((value, step) => step(value), five(...args));
}
