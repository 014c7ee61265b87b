// A query holds only text, and Standard Schema cannot be asked what a field should be. But its issues say so.

import { keysOf, type SchemaIssue } from "../../either/_decode/mod.ts";
import { toBool, toFloat } from "../../either/convert/mod.ts";

/** The fields in which Zod, Valibot and ArkType say what they wanted. */
interface Detailed extends SchemaIssue {
  readonly expected?: unknown;
  readonly kind?: unknown;
  readonly code?: unknown;
  readonly values?: unknown;
  readonly options?: unknown;
  readonly errors?: unknown;
  readonly unionErrors?: readonly { readonly issues: readonly SchemaIssue[] }[];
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

function wantedBy({ expected, kind, code, values, options, errors, unionErrors, message }: Detailed): string {
  if (kind === "validation") return "";
  // What is in quotes is a text that would do, and not a type.
  if (typeof expected === "string") return expected.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  const literals = values ?? options ?? (expected === undefined ? undefined : [expected]);
  if (Array.isArray(literals)) return literals.map((value) => typeof value).join(" ");
  const branches = errors ?? unionErrors?.map(({ issues }) => issues);
  if (Array.isArray(branches)) return branches.flat().map(wantedBy).join(" ");
  return code === undefined ? message : "";
}

/** A number among the choices, as in `(1 | 2)` or `"a", 1 or 2`. */
const NUMBER = /\b(number|int)\b|(^|[(|,] ?| or )-?\d+(?![\dn])/i;

function converted(text: string, wanted: string, mayBeList: boolean): unknown {
  const number = NUMBER.test(wanted) ? toFloat(text) : undefined;
  if (number?._tag === "Right") return number.right;
  const boolean = /\b(boolean|true|false)\b/i.test(wanted) ? toBool(text) : undefined;
  if (boolean?._tag === "Right") return boolean.right;
  if (/\b(bigint|\d+n)\b/i.test(wanted) && /^-?\d{1,100}$/.test(text)) return BigInt(text);
  return mayBeList && /\b(array|tuple)\b/i.test(wanted) ? [text] : undefined;
}
