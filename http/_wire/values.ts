import type { HeaderValues, QueryValues } from "../values.ts";

/** Each name with its values as text. `undefined` and `null` are left out. */
export function groupValues(values: QueryValues | HeaderValues): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  if (Symbol.iterator in values) {
    for (const [name, value] of values as Iterable<[string, unknown]>) add(groups, name, value);
  } else for (const name of Object.keys(values)) add(groups, name, values[name]);
  return groups;
}

function add(groups: Map<string, string[]>, name: string, value: unknown): void {
  if (value === undefined || value === null) return;
  const texts = Array.isArray(value)
    ? value.filter((item) => item !== undefined && item !== null).map((item) => textOf(name, item))
    : [textOf(name, value)];
  const group = groups.get(name);
  if (group) { for (const text of texts) group.push(text); }
  else groups.set(name, texts);
}

function textOf(name: string, item: unknown): string {
  if (typeof item !== "object" && typeof item !== "function") return String(item);
  throw new TypeError(`The value of ${JSON.stringify(name)} must be text, a number or a boolean`);
}

/** Headers by their names in lower case. */
export function headerEntries(values: HeaderValues): [string, string][] {
  return Array.from(groupValues(values), ([name, group]) => [name.toLowerCase(), group.join(", ")]);
}

/** Values in the form of a query string. */
export function encodeValues(groups: ReadonlyMap<string, readonly string[]>): string {
  const query = new URLSearchParams();
  for (const [name, group] of groups) {
    for (const value of group) query.append(name, value);
  }
  return query.toString();
}
