import type { Either, Left, Right } from "../either/mod.ts";

/**
 * A description of work that may fail with an `E`, gives an `A`, and needs an environment `R`. Building one does
 * nothing. Each `await`, `yield*` or `IO.run` does the work again.
 */
export interface IO<out E, out A, in R = unknown> {
  /** Carries the three types for the compiler. It does not exist at run time. */
  readonly "~types": { readonly failure: E; readonly success: A; readonly needs: (env: R) => void };
  /** Lets a generator of `IO.gen` or `IO.fn` run it with `yield*`. */
  [Symbol.iterator](): Iterator<IO<E, A, R>, A, unknown>;
  /** Lets `await` run it, once it needs no environment. */
  then<B = Either<E, A>, C = never>(
    this: IO<E, A, unknown>,
    onResult?: ((result: Either<E, A>) => B | PromiseLike<B>) | null,
    onDefect?: ((thrown: unknown) => C | PromiseLike<C>) | null,
  ): Promise<B | C>;
}

/** Any IO at all. Use it as the constraint of a type parameter. */
export type AnyIO = IO<unknown, unknown, never>;

/** The failure type of an IO type. An untyped value adds none. */
export type FailureOf<T> = 0 extends 1 & T ? never
  : T extends IO<infer E, unknown, never> ? E
  : T extends Left<infer E> ? E
  : T extends Promise<infer Later> ? FailureOf<Later>
  : never;

/** The value type of an IO type. */
export type SuccessOf<T> = T extends IO<unknown, infer A, never> ? A : T extends Right<infer A> ? A : never;

/** The environment that an IO type needs. For a union of IOs, it is all that they need together. */
export type EnvOf<T> = (T extends IO<unknown, unknown, infer R> ? (env: R) => void : never) extends
  (env: infer All) => void ? All
  : never;

/** A function that starts work from a value: what `flatMap` and `forEach` take. */
export type Kleisli<E, A, B, R = unknown> = (value: A) => IO<E, B, R>;

/** A function from one IO to another: a step of a `pipe`. */
export type Operator<E, A, B, R = unknown> = (self: IO<E, A, R>) => IO<E, B, R>;

/** How work ended: well, or in one of the three ways to end early. */
export type Outcome<E, A> =
  | { readonly _tag: "Success"; readonly value: A }
  | { readonly _tag: "Failure"; readonly error: E }
  | { readonly _tag: "Defect"; readonly thrown: unknown }
  | { readonly _tag: "Cancelled"; readonly reason: unknown };

/** What running work can know about its own cancellation. */
export interface Context {
  /** Aborts when the work is cancelled. In cleanup, and under `uncancellable`, it never does. */
  readonly signal: AbortSignal;
  /** When the nearest `timeout` around the work expires, on the scale of `Date.now()`. */
  readonly deadline: number | undefined;
}
