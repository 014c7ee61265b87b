import { BOOLEAN, FLOAT, INTEGER, TEXT, UNSIGNED } from "../_decode/mod.ts";
import type { Either } from "../mod.ts";
import { convert, type ConvertOptions } from "./_convert.ts";
import type { ConvertError } from "./error.ts";

/**
 * Converts to a safe integer. Text may have a sign and spaces around it. `""`, `"12abc"`, `"1,5"`, a fraction and an
 * integer past 2^53 are failures. `null` and `undefined` give 0, unless the options say otherwise.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toInt(" +42 "), Either.right(42));
 * assert(Either.isLeft(Convert.toInt(1.5)));
 * ```
 */
export function toInt(value: unknown, options: ConvertOptions<number> = {}): Either<ConvertError, number> {
  return convert(INTEGER, value, options);
}

/**
 * Works as {@link toInt}, and refuses what is negative.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toUint(undefined, { fallback: 8000 }), Either.right(8000));
 * assert(Either.isLeft(Convert.toUint("-1")));
 * ```
 */
export function toUint(value: unknown, options: ConvertOptions<number> = {}): Either<ConvertError, number> {
  return convert(UNSIGNED, value, options);
}

/**
 * Converts to a finite number. Text is decimal, with a point and maybe an exponent. An integer that would be rounded is
 * a failure.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toFloat("6.5"), Either.right(6.5));
 * assert(Either.isLeft(Convert.toFloat("6,5")));
 * ```
 */
export function toFloat(value: unknown, options: ConvertOptions<number> = {}): Either<ConvertError, number> {
  return convert(FLOAT, value, options);
}

/**
 * Converts to a boolean. Text is `true`, `yes`, `y`, `on` or `1`, or their opposites, in any case. A number is true
 * unless it is 0.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.toBool("YES"), Convert.toBool("off")], [Either.right(true), Either.right(false)]);
 * ```
 */
export function toBool(value: unknown, options: ConvertOptions<boolean> = {}): Either<ConvertError, boolean> {
  return convert(BOOLEAN, value, options);
}

/**
 * Converts to text: a number, a boolean, bytes of UTF-8, a Date as its ISO form, or an object with its own `toString`.
 * It never gives `"[object Object]"`.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toText(7), Either.right("7"));
 * assert(Either.isLeft(Convert.toText({})));
 * ```
 */
export function toText(value: unknown, options: ConvertOptions<string> = {}): Either<ConvertError, string> {
  return convert(TEXT, value, options);
}
