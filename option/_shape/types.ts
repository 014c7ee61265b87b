/**
 * `T`, as the arguments give it, and never as the place of the call wishes it. `NoInfer` does the same, but stays
 * wrapped around a union, which `catchTag` then cannot take apart.
 *
 * @internal
 */
export type Given<T> = [T][T extends unknown ? 0 : never];

/**
 * An `Error` with no tag: what a throw becomes by default. It is assignable both ways with `Error`. But no tagged error is
 * its subtype, so where the compiler merges failures by subtype, it does not swallow them.
 *
 * @internal
 */
export interface PlainError extends Error {
  /** It does not exist at run time. */
  readonly "~plain"?: true;
}
