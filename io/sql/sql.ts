import { stringifyJson } from "../../either/_decode/mod.ts";
import { checkTemplate } from "../../either/_message/mod.ts";
import { checkQuery, Fragment, Unbindable } from "./_query/mod.ts";
import type { Query, Value } from "./driver.ts";

/** The text of each template that has only plain values. The same string again is quick to look up. */
const texts = /* @__PURE__ */ new WeakMap<TemplateStringsArray, string>();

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
  const text = texts.get(strings);
  if (text === undefined || parts.some(isComposite)) {
    checkTemplate("sql", "SQL", strings);
    const composed = compose(strings, parts);
    if (Object.isFrozen(strings) && !parts.some(isComposite)) texts.set(strings, composed.text);
    return composed;
  }
  return new Fragment(text, parts as Value[], strings);
}

function isComposite(part: unknown): boolean {
  return typeof part === "object" && (part instanceof Fragment || Array.isArray(part));
}

function compose(strings: readonly string[], parts: readonly unknown[]): Fragment {
  const values: Value[] = [];
  const pieces = [""];
  let text = "";
  function write(own: string): void {
    text += own;
    pieces[pieces.length - 1] += own;
  }
  function add(part: unknown): void {
    const inner = part instanceof Fragment ? part : { text: "?", values: [part as Value], pieces: ["", ""] };
    text += inner.text;
    for (const value of inner.values) values.push(value);
    inner.pieces.forEach((piece, index) => index === 0 ? pieces[pieces.length - 1] += piece : pieces.push(piece));
  }
  parts.forEach((part, index) => {
    write(strings[index] ?? "");
    if (!Array.isArray(part)) return add(part);
    for (let at = 0; at < part.length; at++) {
      if (at > 0) write(", ");
      add(part[at]);
    }
  });
  write(strings[parts.length] ?? "");
  return new Fragment(text, values, pieces);
}

/**
 * Makes one query of several, with `separator` between them. Of no queries it makes an empty one.
 *
 * @example
 * ```ts
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const { sql } = Sql;
 * const filter = Sql.join([sql`age > ${18}`, sql`name = ${"Ada"}`], sql` AND `);
 * assertEquals([filter.text, filter.values], ["age > ? AND name = ?", [18, "Ada"]]);
 * ```
 */
export function join(queries: readonly Query[], separator: Query): Query {
  [...queries, separator].forEach(checkQuery);
  return compose([], queries.flatMap((query, index) => index === 0 ? [query] : [separator, query]));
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
  return new Fragment(text, [], [text]);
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

/**
 * Binds a value as JSON: `jsonb` on PostgreSQL, and text on SQLite. A bigint is written digit for digit. What JSON would
 * lose, such as `NaN` or a Map, makes the statement fail.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const tag = Sql.query(Sql.sql`SELECT ${Sql.json({ tags: ["new", "urgent"] })} -> 'tags' ->> 1 AS tag`);
 * assertEquals(await Sql.withConnection(Sql.sqlite(":memory:"), () => tag), Either.right([{ tag: "urgent" }]));
 * ```
 */
export function json(value: unknown): Query {
  const text = stringifyJson(value, undefined, { bigInts: true });
  const bound = text._tag === "Right" ? text.right : new Unbindable(`not JSON: ${text.left}`);
  return new Fragment("json(?)", [bound as Value], ["", "::jsonb"]);
}
