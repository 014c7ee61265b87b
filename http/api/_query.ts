// A query cannot tell an empty list, or a list of one empty text, from no value. So for those `name[]=` is added.
// Some clients write every list as `name[]=1&name[]=2`, which is read too.

/** The text of a parameter or of a query's value, unless it has none. */
export function textOf(value: unknown): string | undefined {
  if (value instanceof Date) return value.toJSON() ?? undefined;
  const isScalar = /^(string|number|bigint|boolean)$/.test(typeof value);
  return isScalar && String(value).isWellFormed() ? String(value) : undefined;
}

/** Writes a query, or gives the name of a value that it cannot hold. */
export function writeQuery(values: object): URLSearchParams | string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    for (const text of [value === undefined ? [] : value].flat().map(textOf)) {
      if (text === undefined) return name;
      query.append(name, text);
    }
    if (Array.isArray(value) && value.length < 2 && !query.get(name)) query.append(`${name}[]`, "");
  }
  return query;
}

/** Whether a URL has the mark of a list. */
export function hasListMark(url: string): boolean {
  return /(%5B%5D|\[\])=/i.test(url);
}

/** Replaces each mark among a query's fields by the list that it stands for. */
export function withMarkedLists(given: Record<string, string | string[]>): Record<string, string | string[]> {
  const fields = new Map(Object.entries(given));
  for (const mark of Object.keys(given).filter((name) => name.endsWith("[]"))) {
    const name = mark.slice(0, -2);
    fields.set(name, [fields.get(name) ?? [], given[mark] || []].flat());
    fields.delete(mark);
  }
  return Object.fromEntries(fields);
}
