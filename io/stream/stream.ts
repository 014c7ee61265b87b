/**
 * A description of a sequence of `A`s that may fail with an `E`, and needs an environment `R`. It is lazy and
 * pull-based: nothing is read until a consumer asks, and the source is released when the consumer stops.
 */
export interface Stream<out E, out A, in R = unknown> {
  /** Carries the three types for the compiler. It does not exist at run time. */
  readonly "~stream": { readonly failure: E; readonly element: A; readonly needs: (env: R) => void };
}

/** Any Stream at all. Use it as the constraint of a type parameter. */
export type AnyStream = Stream<unknown, unknown, never>;

/** A description of where `A`s go. Writing may fail with an `E`, and needs an environment `R`. */
export interface Sink<out E, in A, in R = unknown> {
  /** Carries the three types for the compiler. It does not exist at run time. */
  readonly "~sink": { readonly failure: E; readonly accepts: (element: A) => void; readonly needs: (env: R) => void };
}

/** @internal */
export type FailureIn<S> = S extends Stream<infer E, unknown, never> | Sink<infer E, never, never> ? E : never;

/** @internal */
export type ElementIn<S> = S extends Stream<unknown, infer A, never> ? A : never;

/** @internal */
export type EnvIn<S> =
  (S extends Stream<unknown, unknown, infer R> | Sink<unknown, never, infer R> ? (env: R) => void : never) extends
    (env: infer All) => void ? All
    : never;
