import type { HeaderValues, QueryValues } from "../values.ts";

/** Each name with its values as text. `undefined` and `null` are left out. */
export function groupValues(values: QueryValues | HeaderValues): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const entries = Symbol.iterator in values ? values as Iterable<[string, unknown]> : Object.entries(values);
  for (const [name, value] of entries) {
    if (value === undefined || value === null) continue;
    const group = groups.get(name) ?? [];
    groups.set(name, group);
    for (const item of [value].flat()) {
      if (item === undefined || item === null) continue;
      if (typeof item === "object" || typeof item === "function") {
        throw new TypeError(`The value of ${JSON.stringify(name)} must be text, a number or a boolean`);
      }
      group.push(String(item));
    }
  }
  return groups;
}

/** Headers by their names in lower case. */
export function headerEntries(values: HeaderValues): [string, string][] {
  return [...groupValues(values)].map(([name, group]) => [name.toLowerCase(), group.join(", ")]);
}

/** Values in the form of a query string. */
export function encodeValues(groups: ReadonlyMap<string, readonly string[]>): string {
  return new URLSearchParams([...groups].flatMap(([name, group]) => group.map((value) => [name, value]))).toString();
}
