// JSON has no Dates, so ISO text becomes one where a schema asks for that.

import {
  applySchema,
  dateOf,
  type JsonSchema,
  jsonSchemaOf,
  keysOf,
  type SchemaIssue,
  type SchemaResult,
  wantedBy,
} from "../../either/_decode/mod.ts";
import type { StandardSchema } from "../../either/mod.ts";
import { Shape } from "./_shape.ts";

/** Makes a schema for parsed JSON, which it changes. */
export function withDates(schema: StandardSchema<unknown>): StandardSchema<unknown> {
  let root: JsonSchema | undefined;
  let hasDates: boolean | undefined;
  function validate(value: unknown): SchemaResult | Promise<SchemaResult> {
    root ??= jsonSchemaOf(schema);
    hasDates ??= JSON.stringify(root).includes('"date"');
    return check({ value: hasDates ? reviveDeclared(value, new Shape(root, [root], value)) : value });
  }

  /** A schema with no JSON Schema says only in its issues where it wants a Date. */
  function check(holder: { value: unknown }): SchemaResult | Promise<SchemaResult> {
    function judge(result: SchemaResult): SchemaResult | Promise<SchemaResult> {
      const revived = result.issues?.filter((issue) => reviveRefused(holder, ["value"], issue)) ?? [];
      return revived.length > 0 ? check(holder) : result;
    }
    const result = applySchema(schema, holder.value);
    return result instanceof Promise ? result.then(judge) : judge(result);
  }
  return { "~standard": { version: 1, validate } };
}

function reviveDeclared(value: unknown, shape: Shape): unknown {
  if (typeof value === "string") return shape.isDate ? dateOf(value) ?? value : value;
  if (typeof value !== "object" || value === null) return value;
  for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    Reflect.set(value, key, reviveDeclared(inner, shape.at(key, inner)));
  }
  return value;
}

function reviveRefused(holder: object, above: (string | number)[], issue: SchemaIssue): boolean {
  const path = [...above, ...keysOf(issue)];
  // Zod and Valibot keep the issues of a union's variants inside its own.
  const { errors, issues } = issue as { errors?: unknown; issues?: unknown };
  const inner = [errors, issues].find(Array.isArray)?.flat() ?? [];
  if (inner.filter((each) => reviveRefused(holder, path, each)).length > 0) return true;

  const key = path.at(-1)!;
  const parent = path.slice(0, -1).reduce((node, step) => Object(node)[step], holder);
  const text = Object(parent)[key];
  const date = typeof text === "string" && wantedBy(issue)?.includes("date") && dateOf(text);
  return !!date && Reflect.set(Object(parent), key, date);
}
