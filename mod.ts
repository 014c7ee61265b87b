/**
 * A functional toolkit for Deno scripts and services. Failures are values with types, and effects are lazy,
 * cancellable and clean up after themselves.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const roundTrip = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeJson(`${dir}/user.json`, { name: "Ada" });
 *   return yield* File.readJson(`${dir}/user.json`);
 * }));
 * assertEquals(await roundTrip, Either.right({ name: "Ada" }));
 * ```
 */

import type * as either from "./either/mod.ts";
import type * as io from "./io/mod.ts";
import type * as option from "./option/mod.ts";

/** Functions on values that may be absent. */
export * as Option from "./option/mod.ts";
/** A value that may be absent. */
export type Option<A> = option.Option<A>;

/** Tests on values, and their logic. */
export * as Predicate from "./predicate/mod.ts";

/** Functions on values that may be failures. */
export * as Either from "./either/mod.ts";
/** A failure of type `E`, or a value of type `A`. */
export type Either<E, A> = either.Either<E, A>;

/** Composing and controlling plain functions. */
export * as Fn from "./function/mod.ts";

/** Making, combining and running effects. */
export * as IO from "./io/mod.ts";
/** Work that may fail with an `E`, gives an `A`, and needs an environment `R`. */
export type IO<E, A, R = unknown> = io.IO<E, A, R>;

/** Effects on files. */
export * as File from "./file/mod.ts";

/** The HTTP client. */
export * as Http from "./http/mod.ts";

/** An `Error` with no tag: what a throw becomes by default. */
export type PlainError = either.PlainError;

export { TaggedError } from "./either/mod.ts";
export { flow, pipe } from "./function/mod.ts";
