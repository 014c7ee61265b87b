import { FLOAT, INTEGER, TEXT, UNSIGNED, type ValueReader } from "../_decode/mod.ts";
import { convert, type ConvertOptions, hasConvertibleType } from "./_convert.ts";

/** How thoroughly to ask whether a value converts. */
export interface CanOptions extends Omit<ConvertOptions<never>, "fallback"> {
  /** Whether only the value's type is looked at. Then a conversion may still fail. The default is `false`. */
  readonly typeOnly?: boolean | undefined;
}

/**
 * Tells whether `toInt` would succeed.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.canInt("12"), Convert.canInt("cat"), Convert.canInt("cat", { typeOnly: true })], [true, false, true]);
 * ```
 */
export function canInt(value: unknown, options: CanOptions = {}): boolean {
  return can(INTEGER, value, options);
}

/**
 * Tells whether `toUint` would succeed.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.canUint(1), Convert.canUint(-1)], [true, false]);
 * ```
 */
export function canUint(value: unknown, options: CanOptions = {}): boolean {
  return can(UNSIGNED, value, options);
}

/**
 * Tells whether `toFloat` would succeed.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.canFloat("1.5"), Convert.canFloat("1.5", { strings: false })], [true, false]);
 * ```
 */
export function canFloat(value: unknown, options: CanOptions = {}): boolean {
  return can(FLOAT, value, options);
}

/**
 * Tells whether `toText` would succeed.
 *
 * @example
 * ```ts
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Convert.canText(new URL("https://example.com")), Convert.canText([1])], [true, false]);
 * ```
 */
export function canText(value: unknown, options: CanOptions = {}): boolean {
  return can(TEXT, value, options);
}

function can<A>(reader: ValueReader<A>, value: unknown, options: CanOptions): boolean {
  return options.typeOnly
    ? hasConvertibleType<A>(reader, value, options)
    : convert<A>(reader, value, options)._tag === "Right";
}
