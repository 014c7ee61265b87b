import type { Conversion } from "./conversion.ts";
import { BOOLEAN, FLOAT } from "./readers.ts";
import type { Kind } from "./wanted.ts";

/** For a query, a form, CSV, flags and the environment. */
export const FROM_TEXT: Conversion = { convert, isText: true, learnt: /* @__PURE__ */ new WeakMap() };

function convert(text: unknown, wanted: readonly Kind[]): unknown {
  if (typeof text !== "string") return text instanceof Blob && wanted.includes("array") ? [text] : undefined;
  const number = wanted.includes("number") ? FLOAT.read(text) : undefined;
  if (typeof number === "number") return number;
  const boolean = wanted.includes("boolean") ? BOOLEAN.read(text) : undefined;
  if (typeof boolean === "boolean") return boolean;
  if (wanted.includes("bigint") && /^-?\d{1,100}$/.test(text)) return BigInt(text);
  const date = wanted.includes("date") ? dateOf(text) : undefined;
  return date ?? (wanted.includes("array") ? [text] : undefined);
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** Reads an ISO date, which is in UTC, or an ISO time that has its zone. */
export function dateOf(text: string): Date | undefined {
  const day = ISO_TIME.exec(text)?.[1];
  const date = new Date(text);
  // The engine would take February 30 for a day in March.
  return day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day) ? date : undefined;
}
