// deno-fmt-ignore-file
// One overload for each length, one to a line: TypeScript infers a chain of callbacks in no other way.

import { flow } from "./flow.ts";

/**
 * Joins functions into one that applies them from right to left, as in mathematics. The last may take any arguments.
 * TypeScript infers from left to right, so inline callbacks need annotations here that {@link flow} would infer.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const rootOfSum = Fn.compose(Math.sqrt, (a: number, b: number) => a + b);
 * assertEquals(rootOfSum(9, 16), 5);
 * ```
 */
export function compose<A extends unknown[], B>(first: (...args: A) => B): (...args: A) => B;
/** With 2 steps. */
export function compose<A extends unknown[], B, C>(bc: (value: B) => C, first: (...args: A) => B): (...args: A) => C;
/** With 3 steps. */
export function compose<A extends unknown[], B, C, D>(cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => D;
/** With 4 steps. */
export function compose<A extends unknown[], B, C, D, E>(de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => E;
/** With 5 steps. */
export function compose<A extends unknown[], B, C, D, E, F>(ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => F;
/** With 6 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G>(fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => G;
/** With 7 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H>(gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => H;
/** With 8 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I>(hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => I;
/** With 9 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J>(ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => J;
/** With 10 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K>(jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => K;
/** With 11 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L>(kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => L;
/** With 12 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M>(lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => M;
/** With 13 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N>(mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => N;
/** With 14 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O>(no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => O;
/** With 15 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => P;
/** With 16 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(pq: (value: P) => Q, op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => Q;
/** With 17 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(qr: (value: Q) => R, pq: (value: P) => Q, op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => R;
/** With 18 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S>(rs: (value: R) => S, qr: (value: Q) => R, pq: (value: P) => Q, op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => S;
/** With 19 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T>(st: (value: S) => T, rs: (value: R) => S, qr: (value: Q) => R, pq: (value: P) => Q, op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => T;
/** With 20 steps. */
export function compose<A extends unknown[], B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U>(tu: (value: T) => U, st: (value: S) => T, rs: (value: R) => S, qr: (value: Q) => R, pq: (value: P) => Q, op: (value: O) => P, no: (value: N) => O, mn: (value: M) => N, lm: (value: L) => M, kl: (value: K) => L, jk: (value: J) => K, ij: (value: I) => J, hi: (value: H) => I, gh: (value: G) => H, fg: (value: F) => G, ef: (value: E) => F, de: (value: D) => E, cd: (value: C) => D, bc: (value: B) => C, first: (...args: A) => B): (...args: A) => U;
export function compose(...steps: ((...args: unknown[]) => unknown)[]): (...args: unknown[]) => unknown {
  return flow(...steps.reverse() as [(...args: unknown[]) => unknown]);
}
