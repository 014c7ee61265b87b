// Lets one schema serve both databases: SQLite has no booleans, times or JSON, and a Date has no microseconds.

import { type Conversion, dateOf, parseJsonText } from "../../../either/_decode/mod.ts";

/** The text of each Date that does not give it back: a day, or a time with microseconds. */
export const exactTimes: WeakMap<Date, string> = /* @__PURE__ */ new WeakMap();

export const FROM_ROW: Conversion = {
  isText: false,
  learnt: /* @__PURE__ */ new WeakMap(),
  convert(value, wanted) {
    if (value === 0 || value === 1) return wanted.includes("boolean") ? value === 1 : undefined;
    if (value instanceof Date) {
      return wanted.includes("string") ? exactTimes.get(value) ?? value.toISOString() : undefined;
    }
    if (typeof value !== "string") return undefined;
    // SQLite's own functions write a time with a space, and in UTC.
    const date = wanted.includes("date") ? dateOf(value.replace(/^(\S+) ([\d:.]+)$/, "$1T$2Z")) : undefined;
    if (date) return date;
    const kind = value[0] === "{" ? "object" : value[0] === "[" ? "array" : /^(true|false)$/.test(value) && "boolean";
    const parsed = kind && wanted.includes(kind) && parseJsonText(value, () => "", { bigInts: true });
    return parsed && parsed._tag === "Right" ? parsed.right : undefined;
  },
};
