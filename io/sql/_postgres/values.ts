// Values on their way to PostgreSQL and back, as text. No digit is lost, and the local time zone plays no part.

import { parseJsonText } from "../../../either/_decode/mod.ts";
import { checkValue, exactTimes, narrowed } from "../_query/mod.ts";
import type { Value } from "../driver.ts";
import type { Parameter } from "./pg.ts";

export type Decode = (text: string) => unknown;

export function parametersOf(values: readonly Value[]): Parameter[] {
  const parameters = [];
  for (let index = 0; index < values.length; index++) parameters.push(parameterOf(values[index]!, index));
  return parameters;
}

function parameterOf(value: Value, index: number): Parameter {
  checkValue(value, index);
  if (value === null || value instanceof Uint8Array) return value;
  // These do for an integer column as well as for a boolean one.
  if (typeof value === "boolean") return value ? "1" : "0";
  return value instanceof Date ? timeText(value) : String(value);
}

function timeText(date: Date): string {
  const year = date.getUTCFullYear();
  const digits = String(year < 1 ? 1 - year : year).padStart(4, "0");
  return date.toISOString().replace(/^[+-]?\d+/, digits) + (year < 1 ? " BC" : "");
}

export const asText: Decode = (text) => text;

/** How to read a built-in type, by its id. `natural` is for a schema. Any other type is text, unless it is an array. */
export function decoderOf(type: number, natural: boolean): Decode | undefined {
  switch (type) {
    case 16: // boolean
      return natural ? (text) => text === "t" : (text) => text === "t" ? 1 : 0;
    case 17: // bytea
      return bytesOf;
    case 20: // bigint
      return (text) => text.length < 16 ? Number(text) : narrowed(BigInt(text));
    case 21: // smallint
    case 23: // integer
    case 26: // oid
    case 700: // real
    case 701: // double precision
      return Number;
    case 114: // json
    case 3802: // jsonb
      return natural ? jsonOf : asText;
    case 1082: // date
    case 1114: // timestamp
    case 1184: // timestamptz
      return (text) => timeOf(text, natural);
    case 25: // text
    case 1043: // varchar
      return asText;
  }
}

function bytesOf(text: string): Uint8Array {
  if (text.startsWith("\\x")) return Uint8Array.fromHex(text.slice(2));
  // With `bytea_output = escape`.
  const plain = text.replace(
    /\\(\\|\d{3})/g,
    (_, code) => code === "\\" ? code : String.fromCharCode(parseInt(code, 8)),
  );
  return Uint8Array.from(plain, (character) => character.charCodeAt(0));
}

function jsonOf(text: string): unknown {
  const parsed = parseJsonText(text, () => ({ own: "Cannot read a column" }), { bigInts: true });
  if (parsed._tag === "Left") throw parsed.left;
  return parsed.right;
}

const TIME =
  /^(\d{4,})-(\d\d)-(\d\d)(?: (\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?)?( BC)?$/;

/** One with no zone is taken to be in UTC. One that a Date cannot hold, such as `infinity`, stays as it is. */
function timeOf(text: string, natural: boolean): Date | string {
  const found = TIME.exec(text);
  if (!found) {
    if (text.endsWith("infinity")) return text;
    throw new Error("the server does not write times in ISO form. Set its DateStyle to ISO");
  }
  const [, year, month, day, hour, minute = 0, second = 0, fraction = "", sign, h = 0, m = 0, s = 0, bc] = found;
  const offset = (sign === "-" ? -1 : 1) * (Number(h) * 3600 + Number(m) * 60 + Number(s));
  const date = new Date(0);
  date.setUTCFullYear(bc ? 1 - Number(year) : Number(year), Number(month) - 1, Number(day));
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  date.setUTCHours(Number(hour ?? 0), Number(minute), Number(second) - offset, milliseconds);
  if (Number.isNaN(date.getTime())) return text;
  const iso = date.toISOString();
  const exact = hour === undefined ? iso.slice(0, iso.indexOf("T")) : `${iso.slice(0, -1)}${fraction.slice(3)}Z`;
  if (!natural) return exact;
  if (exact !== iso) exactTimes.set(date, exact);
  return date;
}

/** Reads an array of any number of dimensions. Bounds such as `[0:1]=` are left out. */
export function arrayOf(element: Decode, delimiter: string): Decode {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16)}`;
  const token = new RegExp(`[{}]|"((?:[^"\\\\]+|\\\\[^])*)"|[^{}"${mark}]+`, "g");
  return (text) => {
    const open: unknown[][] = [[]];
    for (const [found, quoted] of text.slice(text.indexOf("{")).matchAll(token)) {
      if (found === "{") open.push([]);
      else if (found === "}") open.at(-2)!.push(open.pop());
      else open.at(-1)!.push(found === "NULL" ? null : element(quoted?.replace(/\\([^])/g, "$1") ?? found));
    }
    return open[0]![0];
  };
}
