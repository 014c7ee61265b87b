// deno-fmt-ignore-file
// One overload for each length, one to a line: TypeScript infers a chain of callbacks in no other way.

/**
 * Passes a value through functions, from left to right. Types are inferred for up to 20 steps.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(" 42 ", (text) => text.trim(), Number, (n) => n + 1), 43);
 * ```
 */
export function pipe<A>(value: A): A;
/** With 1 step. */
export function pipe<A, B>(value: A, ab: (value: A) => B): B;
/** With 2 steps. */
export function pipe<A, B, C>(value: A, ab: (value: A) => B, bc: (value: B) => C): C;
/** With 3 steps. */
export function pipe<A, B, C, D>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D): D;
/** With 4 steps. */
export function pipe<A, B, C, D, E>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E): E;
/** With 5 steps. */
export function pipe<A, B, C, D, E, F>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F): F;
/** With 6 steps. */
export function pipe<A, B, C, D, E, F, G>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G): G;
/** With 7 steps. */
export function pipe<A, B, C, D, E, F, G, H>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H): H;
/** With 8 steps. */
export function pipe<A, B, C, D, E, F, G, H, I>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I): I;
/** With 9 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J): J;
/** With 10 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K): K;
/** With 11 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L): L;
/** With 12 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M): M;
/** With 13 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N): N;
/** With 14 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O): O;
/** With 15 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P): P;
/** With 16 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q): Q;
/** With 17 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R): R;
/** With 18 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S): S;
/** With 19 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S, st: (value: S) => T): T;
/** With 20 steps. */
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U>(value: A, ab: (value: A) => B, bc: (value: B) => C, cd: (value: C) => D, de: (value: D) => E, ef: (value: E) => F, fg: (value: F) => G, gh: (value: G) => H, hi: (value: H) => I, ij: (value: I) => J, jk: (value: J) => K, kl: (value: K) => L, lm: (value: L) => M, mn: (value: M) => N, no: (value: N) => O, op: (value: O) => P, pq: (value: P) => Q, qr: (value: Q) => R, rs: (value: R) => S, st: (value: S) => T, tu: (value: T) => U): U;
export function pipe(value: unknown, a?: Step, b?: Step, c?: Step, d?: Step, e?: Step, f?: Step): unknown {
  // Where each step has a call of its own, the engine can inline them all, and then allocates none of them.
  const count = arguments.length;
  if (count === 2) return a!(value);
  if (count === 3) return b!(a!(value));
  if (count === 4) return c!(b!(a!(value)));
  if (count === 5) return d!(c!(b!(a!(value))));
  if (count === 6) return e!(d!(c!(b!(a!(value)))));
  if (count === 7) return f!(e!(d!(c!(b!(a!(value))))));
  for (let index = 1; index < count; index++) value = (0, arguments[index])(value);
  return value;
}

type Step = (value: unknown) => unknown;
