// The JSON form of errors. Users store it, so a change must leave what they stored readable: see docs/errors.md.

import { tagOf } from "../option/_shape/mod.ts";

const MAX_DEPTH = 100;

/** Turns an error into data that `JSON.stringify` cannot throw on. `parents` are the objects that hold this one. */
export function errorToJson(error: Error, parents: readonly object[] = []): Record<string, unknown> {
  const tag = tagOf(error);
  const fields = {
    ...(tag === undefined ? { name: error.name } : { _tag: tag }),
    message: error.message,
    ...(error as object),
    ...(error instanceof AggregateError && { errors: error.errors }),
    ...(error.cause !== undefined && { cause: error.cause }),
  };
  return fieldsToJson(Object.entries(fields), [...parents, error]);
}

function fieldsToJson(fields: [string, unknown][], parents: readonly object[]): Record<string, unknown> {
  return Object.fromEntries(fields.map(([key, value]) => [key, valueToJson(value, parents)]));
}

function valueToJson(value: unknown, parents: readonly object[]): unknown {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" || value === null) return value;
  if (parents.includes(value)) return "[Circular]";
  if (parents.length > MAX_DEPTH) return "[Too deep]";
  if (value instanceof Error) return errorToJson(value, parents);

  const inside = [...parents, value];
  if ("toJSON" in value && typeof value.toJSON === "function") return valueToJson(value.toJSON(), inside);
  if (value instanceof Headers) return Object.fromEntries(value);
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return Array.from(value as Iterable<unknown>, (item) => valueToJson(item, inside));
  }
  return fieldsToJson(Object.entries(value), inside);
}
