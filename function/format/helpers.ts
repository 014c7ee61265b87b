import { nodeProcess } from "../../_internal/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import * as Convert from "../../either/convert/mod.ts";
import { getOrThrow } from "../../either/mod.ts";
import { isSome, type Option } from "../../option/mod.ts";
import { range } from "../array/mod.ts";
import * as Num from "../math/mod.ts";
import { memoize } from "../mod.ts";
import { sprintf } from "./_deps.ts";
import { forTemplate, forTemplates, type Helper } from "./_handlebars.ts";
import { html, raw } from "./html.ts";
import { compact, number } from "./number.ts";

const REQUIRED = { required: true };
const text = (value: unknown): string => getOrThrow(Convert.toText(value));
const int = (value: unknown): number => getOrThrow(Convert.toInt(value, REQUIRED));
const float = (value: unknown): number => getOrThrow(Convert.toFloat(value, REQUIRED));
const numbers = (values: unknown[]): number[] => values.flat().map(float);
const digits = (value: unknown): number | undefined => value === undefined ? undefined : int(value);

function answer(name: string, result: Option<number>): number {
  if (isSome(result)) return result.value;
  throw new RangeError(`Cannot ${name} these numbers: there is no answer`);
}

/** Other text would be guessed at, and a time with no zone would be the system's. */
function dateOf(value: unknown): Date {
  const isExact = typeof value === "string"
    ? /^\d{4}-\d\d-\d\d(T.*(Z|[+-]\d\d:\d\d))?$/.test(value)
    : typeof value === "number" || value instanceof Date;
  const date = new Date(isExact ? value as string : NaN);
  if (Number.isNaN(date.getTime())) {
    throw new RangeError("Cannot write the date: give a Date, milliseconds or ISO text with its zone");
  }
  return date;
}

const FUNCTIONS = {
  html: (value) => html`${value}`,
  raw: (value) => raw(text(value)),
  url: (value) => encodeURIComponent(text(value)),
  compose: (...items) => getOrThrow(Convert.toRecord(items)),
  bool: (value) => getOrThrow(Convert.toBool(value)),
  int,
  float,
  string: text,
  json: (value) => getOrThrow(Convert.toJson(value)),
  b64enc: (value) => getOrThrow(Convert.toBase64(value instanceof Uint8Array ? value : text(value))),
  b64dec: (value) => text(getOrThrow(Convert.fromBase64(text(value)))),
  sum: (...values) => Num.sum(numbers(values)),
  sub: (...values) => answer("subtract", Num.sub(numbers(values))),
  mul: (...values) => Num.mul(numbers(values)),
  div: (...values) => answer("divide", Num.div(numbers(values))),
  contains: (value, part) => text(value).includes(text(part)),
  replace: (value, old, replacement) => text(value).replaceAll(text(old), () => text(replacement)),
  lower: (value) => text(value).toLowerCase(),
  upper: (value) => text(value).toUpperCase(),
  title: (value) => text(value).replace(/(?<![\p{L}\p{M}\p{N}'’_])\p{L}/gu, (letter) => letter.toUpperCase()),
  trim: (value) => text(value).trim(),
  sprintf: (format, ...values) => sprintf(text(format), ...values),
  number: (value, precision, prefix, suffix) =>
    number(float(value), { precision: digits(precision), prefix: text(prefix), suffix: text(suffix) }),
  numberP0: (value) => number(float(value), { precision: 0 }),
  numberP1: (value) => number(float(value), { precision: 1 }),
  numeral: (value, precision) => compact(float(value), { precision: digits(precision) }),
  numeralP0: (value) => compact(float(value)),
  numeralP1: (value) => compact(float(value), { precision: 1 }),
  now: () => new Date().toISOString(),
  date: (style = "iso", ...when) => {
    if (!/^(iso|short|medium|long|full)$/.test(text(style))) {
      throw new RangeError('Cannot write the date: its style, such as "iso" or "long", comes first');
    }
    const date = when.length === 0 ? new Date() : dateOf(when[0]);
    return style === "iso" ? date.toISOString().split("T")[0] : dateFormat(text(style)).format(date);
  },
  rng: (from, to) => range(int(from), int(to)),
  in: (value, list) => Array.from(list as Iterable<unknown> ?? []).includes(value),
} satisfies Record<string, Helper>;

const dateFormat = /* @__PURE__ */ memoize((style: string) =>
  new Intl.DateTimeFormat("en-US", { dateStyle: style as "long", timeZone: "UTC" })
);

/**
 * Functions for a template engine, as in `Handlebars.registerHelper(Format.helpers)`. They have the names of zen's. Unlike
 * there, `html` escapes and `raw` does not, `b64enc` and `b64dec` are the right way round, and there is no `env`: see
 * {@link envHelper}. `date` takes `"iso"`, `"short"`, `"medium"`, `"long"` or `"full"`, and then a time, and uses UTC.
 */
export const helpers: Readonly<
  Record<
    | "html"
    | "raw"
    | "url"
    | "compose"
    | "bool"
    | "int"
    | "float"
    | "string"
    | "json"
    | "b64enc"
    | "b64dec"
    | "sum"
    | "sub"
    | "mul"
    | "div"
    | "contains"
    | "replace"
    | "lower"
    | "upper"
    | "title"
    | "trim"
    | "sprintf"
    | `${"number" | "numeral"}${"" | "P0" | "P1"}`
    | "now"
    | "date"
    | "rng"
    | "in",
    Helper
  >
> = /* @__PURE__ */ forTemplates(FUNCTIONS);

/**
 * Makes a helper that reads an environment variable, if it is one of `names`. A template gets at no other.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * Deno.env.set("SITE_NAME", "Docs");
 * const env = Format.envHelper(["SITE_NAME"]);
 * assertEquals(env("SITE_NAME"), "Docs");
 * assertThrows(() => env("HOME"));
 * ```
 */
export function envHelper(names: Iterable<string>): Helper {
  const allowed = new Set<unknown>(names);
  return forTemplate("env", (name: unknown): string => {
    if (!allowed.has(name)) throw new TypeError(`Cannot read the variable ${quote(text(name))}: it is not listed`);
    // A browser has no variables.
    return nodeProcess()?.env[name as string] ?? "";
  });
}
