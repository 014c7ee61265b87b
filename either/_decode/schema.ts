import { oneLine, quote } from "../_message/mod.ts";
import { type Either, left, right } from "../either.ts";
import type { DecodeError, Issue } from "../errors.ts";
import type { Schema, SchemaIssue, SchemaResult } from "../schema.ts";
import { type Opening, undecodable } from "./failure.ts";

export type { SchemaIssue };

const ISSUES_IN_MESSAGE = 5;

/** Applies a schema. Only a schema with asynchronous checks gives a promise. */
export function applySchema(schema: Schema<unknown>, value: unknown): SchemaResult | Promise<SchemaResult> {
  // An ArkType schema is a function too, so the standard interface is tried first.
  if ("~standard" in schema) return schema["~standard"].validate(value);
  return schema(value) ? { value } : { issues: [{ message: `refused by ${schema.name || "the type guard"}` }] };
}

/** Checks a value where there is no way to wait. */
export function checkNow<A>(schema: Schema<unknown>, value: unknown, action: Opening): Either<DecodeError, A> {
  const result = applySchema(schema, value);
  if (!(result instanceof Promise)) return fromSchemaResult(result, action);
  result.catch(() => {});
  throw new TypeError("Cannot check the value: the schema is asynchronous, or one of its checks threw");
}

/** Turns a schema's verdict into an Either. */
export function fromSchemaResult<A>(result: SchemaResult, action: Opening): Either<DecodeError, A> {
  if (!result.issues) return right(result.value as A);
  const issues = result.issues.map((issue) => ({ message: issue.message, path: keysOf(issue) }));
  const listed = issues.slice(0, ISSUES_IN_MESSAGE).map(describe);
  if (issues.length > listed.length) listed.push(`and ${issues.length - listed.length} more`);
  return left(undecodable(action, `the data does not match the schema: ${listed.join("; ")}`, issues));
}

/** The keys that lead to the value that an issue is about. */
export function keysOf({ path = [] }: SchemaIssue): (string | number)[] {
  return Array.from(path, (segment) => {
    const key = typeof segment === "object" ? segment.key : segment;
    return typeof key === "number" ? key : String(key);
  });
}

function describe({ message, path = [] }: Issue): string {
  const place = path.map((key) => /^[A-Za-z_$][\w$]*$/.test(`${key}`) ? `.${key}` : `[${quote(key)}]`).join("");
  return oneLine(place === "" ? message : `${place.replace(/^\./, "")}: ${message}`);
}
