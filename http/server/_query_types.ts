// A query holds only text, and Standard Schema cannot be asked what a field should be. But its issues say so.

import { keysOf, type SchemaIssue } from "../../either/_decode/mod.ts";
import { toBool, toFloat } from "../../either/convert/mod.ts";

/** The fields in which Zod, Valibot and ArkType say what they wanted. */
interface Detailed extends SchemaIssue {
  readonly expected?: unknown;
  readonly kind?: unknown;
  readonly code?: unknown;
  readonly values?: unknown;
  readonly errors?: unknown;
}

/** Converts each text that was refused for its type, if it can be. Tells whether any was. */
export function convertRefused(fields: Record<string, unknown>, issues: readonly SchemaIssue[]): boolean {
  let changed = false;
  for (const issue of issues) {
    const [name, index] = keysOf(issue);
    if (name === undefined || !Object.hasOwn(fields, name)) continue;
    const [holder, key] = (index === undefined ? [fields, name] : [fields[name], index]) as [
      Record<string, unknown>,
      string,
    ];
    const text = Object(holder) === holder ? holder[key] : undefined;
    const value = typeof text === "string" ? converted(text, wantedBy(issue), index === undefined) : undefined;
    if (value === undefined) continue;
    holder[key] = value;
    changed = true;
  }
  return changed;
}

function wantedBy({ expected, kind, code, values, errors, message }: Detailed): string {
  if (kind === "validation") return "";
  if (typeof expected === "string") return expected;
  if (Array.isArray(values)) return values.map((value) => typeof value).join(" ");
  if (Array.isArray(errors)) return errors.flat().map(wantedBy).join(" ");
  return code === undefined ? message : "";
}

function converted(text: string, wanted: string, mayBeList: boolean): unknown {
  const number = /\b(number|int)\b|(^|[(|] ?)-?\d/i.test(wanted) ? toFloat(text) : undefined;
  if (number?._tag === "Right") return number.right;
  const boolean = /\b(boolean|true|false)\b/i.test(wanted) ? toBool(text) : undefined;
  if (boolean?._tag === "Right") return boolean.right;
  if (/\bbigint\b/i.test(wanted) && /^-?\d{1,100}$/.test(text)) return BigInt(text);
  return mayBeList && /\b(array|tuple)\b/i.test(wanted) ? [text] : undefined;
}
