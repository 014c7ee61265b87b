import type { SchemaIssue } from "../schema.ts";
import type { Conversion } from "./conversion.ts";
import { BOOLEAN, FLOAT, Why } from "./readers.ts";
import { type Kind, wantedBy } from "./wanted.ts";

/** For a query, a form, CSV, flags and the environment. */
export const FROM_TEXT: Conversion = { convert, isText: true, learnt: /* @__PURE__ */ new WeakMap() };

function convert(text: unknown, wanted: readonly Kind[]): unknown {
  if (typeof text !== "string") return text instanceof Blob && wanted.includes("array") ? [text] : undefined;
  const number = wanted.includes("number") ? FLOAT.read(text) : undefined;
  if (typeof number === "number") return number;
  const boolean = wanted.includes("boolean") ? BOOLEAN.read(text) : undefined;
  if (typeof boolean === "boolean") return boolean;
  if (wanted.includes("bigint") && /^-?\d{1,100}$/.test(text)) return BigInt(text);
  const date = wanted.includes("date") ? dateOf(text.trim()) : undefined;
  return date ?? (wanted.includes("array") ? [text] : undefined);
}

/** Says why a text did not become what an issue asks for, if that is a number, a boolean or a Date. */
export function whyNotConverted(text: string, issue: SchemaIssue): string | undefined {
  const [kind, other] = wantedBy(issue)?.filter((kind) => kind !== "null") ?? [];
  if (other) return undefined;
  if (kind === "date") {
    return dateOf(text.trim()) ? undefined : "write it as 2026-01-31, or as an ISO time with its zone";
  }
  const read = kind === "number" ? FLOAT.read(text) : kind === "boolean" ? BOOLEAN.read(text) : undefined;
  return read instanceof Why ? read.text : undefined;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** Reads an ISO date, which is in UTC, or an ISO time that has its zone. */
export function dateOf(text: string): Date | undefined {
  const day = ISO_TIME.exec(text)?.[1];
  const date = new Date(text);
  // The engine would take February 30 for a day in March.
  return day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day) ? date : undefined;
}
