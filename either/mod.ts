/**
 * A value or a typed failure: `{ _tag: "Right", right }` or `{ _tag: "Left", left }`. Also the tagged errors that
 * serve as failures.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const host = pipe(
 *   Either.tryCatch(() => new URL("https://example.com/a")),
 *   Either.map((url) => url.host),
 *   Either.getOrElse((error) => error.message),
 * );
 * assertEquals(host, "example.com");
 * ```
 */

export { joinErrors, withCode, wrapError } from "./annotate.ts";
export { all, forEach, partition, validate } from "./combine.ts";
export { decode, type DecodeOptions } from "./decode.ts";
export { isLeft, isRight, left, revive, right } from "./either.ts";
export type { Either, EitherData, Left, LeftOf, Right, RightOf } from "./either.ts";
export { DecodeError, type Issue, TooLargeError } from "./errors.ts";
export { fold, getOrElse, getOrThrow, toOption } from "./extract.ts";
export { fromNullable, fromOption, fromPredicate } from "./from.ts";
export { fn, gen } from "./gen.ts";
export type { PlainError } from "./plain_error.ts";
export type { Schema, StandardSchema } from "./schema.ts";
export { TaggedError } from "./tagged_error.ts";
export { catchTag, matchTag } from "./tags.ts";
export { filter, flatMap, flatten, map, mapLeft, orElse, swap, tap, tapLeft } from "./transform.ts";
export { eitherize, tryCatch } from "./try_catch.ts";
