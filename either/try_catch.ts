import type { Given } from "../option/_shape/mod.ts";
import { toError } from "./_message/mod.ts";
import { type Either, left, right } from "./either.ts";
import type { PlainError } from "./plain_error.ts";

/**
 * Calls `fn`, and turns what it throws into a failure. Without `onError`, an `Error` is kept, and anything else becomes
 * the `cause` of one. For a function that returns a promise, use `IO.tryPromise`.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const url = Either.tryCatch(() => new URL("nonsense"), () => "not a URL");
 * assertEquals(url, Either.left("not a URL"));
 * ```
 */
export function tryCatch<A, E = PlainError>(fn: () => A, onError?: (thrown: unknown) => E): Either<Given<E>, A> {
  let value: A;
  try {
    value = fn();
  } catch (thrown) {
    return left((onError ?? toError)(thrown) as E);
  }
  if (!(value instanceof Promise)) return right(value);
  value.catch(() => {}); // The mistake is reported below, and must not end the process a second time.
  throw new TypeError("Cannot catch the failure of a function that returns a promise: use IO.tryPromise");
}

/**
 * Turns a function that throws into one that returns an Either. Failures are made as in {@link tryCatch}.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const decode = Either.eitherize(decodeURIComponent);
 * assertEquals(decode("a%20b"), Either.right("a b"));
 * assert(Either.isLeft(decode("%zz")));
 * ```
 */
export function eitherize<Args extends unknown[], A, E = PlainError>(
  fn: (...args: Args) => A,
  onError?: (thrown: unknown) => E,
): (...args: Args) => Either<Given<E>, A> {
  return (...args) => tryCatch(() => fn(...args), onError);
}
