import type { SchemaIssue, SchemaResult, StandardSchema } from "../schema.ts";
import { dateOf } from "./from_text.ts";
import { applySchema, keysOf } from "./schema.ts";
import { wantedBy } from "./wanted.ts";

/** Makes a schema for parsed JSON, in which ISO text becomes a Date where `schema` asks for one. It changes that JSON. */
export function withDates(schema: StandardSchema<unknown>): StandardSchema<unknown> {
  function validate(value: unknown): SchemaResult | Promise<SchemaResult> {
    const holder = { value };
    function judge(result: SchemaResult): SchemaResult | Promise<SchemaResult> {
      const revived = result.issues?.filter((issue) => revive(holder, ["value"], issue)) ?? [];
      return revived.length > 0 ? validate(holder.value) : result;
    }
    const result = applySchema(schema, value);
    return result instanceof Promise ? result.then(judge) : judge(result);
  }
  return { "~standard": { version: 1, validate } };
}

function revive(holder: object, above: (string | number)[], issue: SchemaIssue): boolean {
  const path = [...above, ...keysOf(issue)];
  // Zod and Valibot keep the issues of a union's variants inside its own.
  const { errors, issues } = issue as { errors?: unknown; issues?: unknown };
  const inner = [errors, issues].find(Array.isArray)?.flat() ?? [];
  if (inner.filter((each) => revive(holder, path, each)).length > 0) return true;

  const key = path.at(-1)!;
  const parent = path.slice(0, -1).reduce((node, step) => Object(node)[step], holder);
  const text = Object(parent)[key];
  const date = typeof text === "string" && wantedBy(issue)?.includes("date") && dateOf(text);
  return !!date && Reflect.set(Object(parent), key, date);
}
