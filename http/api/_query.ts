// A query cannot tell an empty list, or a list of one empty text, from no value. So for those `name[]=` is added.

import { FROM_TEXT } from "../../either/_decode/mod.ts";
import type { DecodeError, StandardSchema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";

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
    for (const text of [value ?? []].flat().map(textOf)) {
      if (text === undefined) return name;
      query.append(name, text);
    }
    if (Array.isArray(value) && value.length < 2 && !query.get(name)) query.append(`${name}[]`, "");
  }
  return query;
}

/** Whether a URL has the mark of a list. */
export function hasListMark(url: string): boolean {
  return /%5B%5D=(&|$)/.test(url);
}

/** Checks the fields of a query that has such marks. */
export function checkMarked(
  read: IO.IO<DecodeError, Record<string, string | string[]>>,
  schema: StandardSchema<unknown>,
): IO.IO<DecodeError, unknown> {
  return pipe(
    read,
    IO.flatMap((given) => {
      const fields = new Map(Object.entries(given));
      for (const [mark, value] of Object.entries(given)) {
        if (!mark.endsWith("[]") || value !== "") continue;
        fields.delete(mark);
        fields.set(mark.slice(0, -2), [fields.get(mark.slice(0, -2)) ?? []].flat());
      }
      return validate(Object.fromEntries(fields), schema, () => "Cannot read the request's query", FROM_TEXT);
    }),
  );
}
