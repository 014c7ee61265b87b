import { memoize } from "../mod.ts";

/** How to write a number. */
export interface NumberOptions {
  /** The digits after the point. By default `number` writes up to 3, and `compact` none. */
  readonly precision?: number | undefined;
  /** What comes before the digits, and after a minus sign. */
  readonly prefix?: string | undefined;
  /** What comes at the end. */
  readonly suffix?: string | undefined;
  /** The default is `"en-US"`, and never the system's. */
  readonly locale?: string | undefined;
  /** The default is `"halfExpand"`, as taught in school. zen's is `"trunc"`. */
  readonly rounding?: Intl.NumberFormatOptions["roundingMode"];
}

/** Making a formatter takes far longer than using one. */
const formatter = /* @__PURE__ */ memoize(
  (notation: "standard" | "compact", locale: string, precision?: number, roundingMode?: NumberOptions["rounding"]) =>
    // A locale that the runtime does not have would fall back to the system's.
    new Intl.NumberFormat([locale, "en-US"], {
      notation,
      roundingMode,
      minimumFractionDigits: precision,
      maximumFractionDigits: precision,
      signDisplay: "negative",
    }),
  { maxSize: 200 },
);

/**
 * Writes a number with its digits in groups. It rounds, where zen cuts off.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Format.number(-12345.456, { precision: 1, prefix: "$" }), "-$12,345.5");
 * ```
 */
export function number(value: number | bigint, options: NumberOptions = {}): string {
  return write("standard", value, options);
}

/**
 * Writes a number in short. With no `locale`, a thousand is a small `k`.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([Format.compact(12345.456), Format.compact(1_250_000, { precision: 1 })], ["12k", "1.3M"]);
 * ```
 */
export function compact(value: number | bigint, options: NumberOptions = {}): string {
  return write("compact", value, { ...options, precision: options.precision ?? 0 });
}

function write(notation: "standard" | "compact", value: number | bigint, options: NumberOptions): string {
  const { precision, prefix = "", suffix = "", locale, rounding } = options;
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`Cannot format ${typeof value} as a number`);
  }
  if (precision !== undefined && !(Number.isInteger(precision) && precision >= 0 && precision <= 20)) {
    throw new RangeError(`precision must be a whole number from 0 to 20, but is ${precision}`);
  }
  const formatted = formatter(notation, locale ?? "en-US", precision, rounding).format(value);
  const text = locale === undefined ? formatted.replace("K", "k") : formatted;
  const sign = prefix === "" ? "" : /^\p{Cf}*[-−]/u.exec(text)?.[0] ?? "";
  return sign + prefix + text.slice(sign.length) + suffix;
}
