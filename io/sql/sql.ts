import { checkTemplate } from "../../either/_message/mod.ts";
import { Fragment } from "./_query/mod.ts";
import type { Query, Value } from "./driver.ts";

/**
 * Makes a query from a template. Each value is bound, and never pasted in. An array becomes a list, as for `IN (…)`, and
 * another query becomes a part of this one.
 *
 * @example
 * ```ts
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const active = Sql.sql`active = ${true}`;
 * const { text, values } = Sql.sql`SELECT * FROM users WHERE id IN (${[1, 2]}) AND ${active}`;
 * assertEquals([text, values], ["SELECT * FROM users WHERE id IN (?, ?) AND active = ?", [1, 2, true]]);
 * ```
 */
export function sql(
  strings: TemplateStringsArray,
  ...parts: readonly (Value | Query | readonly (Value | Query)[])[]
): Query {
  checkTemplate("sql", "SQL", strings);
  const values: Value[] = [];
  function textOf(part: unknown): string {
    const fragment = part instanceof Fragment ? part : { text: "?", values: [part as Value] };
    for (const value of fragment.values) values.push(value);
    return fragment.text;
  }
  const texts = parts.map((part) => Array.isArray(part) ? Array.from(part, textOf).join(", ") : textOf(part));
  return new Fragment(String.raw({ raw: strings }, ...texts), values);
}

/**
 * Makes a query from text that is trusted, such as a migration's file. Never give it a user's text.
 *
 * @example
 * ```ts
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Sql.sql`SELECT * FROM users ORDER BY id ${Sql.raw("DESC")}`.text, "SELECT * FROM users ORDER BY id DESC");
 * ```
 */
export function raw(text: string): Query {
  if (typeof text !== "string") throw new TypeError(`The SQL must be a string, but is ${typeof text}`);
  return new Fragment(text, []);
}

/**
 * Quotes the name of a table or a column, which cannot be bound.
 *
 * @example
 * ```ts
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Sql.sql`SELECT ${Sql.identifier('odd "name"')} FROM t`.text, 'SELECT "odd ""name""" FROM t');
 * ```
 */
export function identifier(name: string): Query {
  return raw(`"${name.replaceAll('"', '""')}"`);
}
