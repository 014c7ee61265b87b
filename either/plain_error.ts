/**
 * An `Error` with no tag: what a throw becomes by default. It is assignable both ways with `Error`. But no tagged error is
 * its subtype, so where the compiler merges failures by subtype, it does not swallow them.
 */
export interface PlainError extends Error {
  /** It does not exist at run time. */
  readonly "~plain"?: true;
}
