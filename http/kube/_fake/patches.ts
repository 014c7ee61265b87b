import { deepEqual } from "../../../predicate/mod.ts";
import type { JsonPatchOperation } from "../patch.ts";
import { Status } from "./status.ts";

type Fields = Record<string, unknown>;

/** Applies a merge patch, as RFC 7386 has it, to a copy. */
export function merged(target: unknown, patch: unknown): unknown {
  if (!isRecord(patch)) return patch;
  const fields = new Map(isRecord(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) fields.delete(key);
    else fields.set(key, merged(fields.get(key), value));
  }
  return Object.fromEntries(fields);
}

/** Applies a JSON patch, as RFC 6902 has it. It changes `target`, even if it then fails, so pass a copy. */
export function patched(target: unknown, operations: readonly JsonPatchOperation[]): unknown {
  if (!Array.isArray(operations)) throw new Status(400, "BadRequest", "a JSON patch is an array");
  const top = { "": target };
  for (const operation of operations as readonly JsonPatchOperation[]) {
    const { op, path } = operation;
    const value = "from" in operation
      ? structuredClone(read(top, operation.from))
      : (operation as { value?: unknown }).value;
    if (op === "test" && !deepEqual(value)(read(top, path))) throw rejected();
    if (op === "remove" || op === "replace" || op === "move") remove(top, "from" in operation ? operation.from : path);
    if (op !== "remove" && op !== "test") add(top, path, value);
  }
  return top[""];
}

function read(top: Fields, pointer: string): unknown {
  return keysIn(pointer).reduce(child, top);
}

function remove(top: Fields, pointer: string): void {
  const [holder, key] = locate(top, pointer);
  child(holder, key);
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete (holder as Fields)[key];
}

function add(top: Fields, pointer: string, value: unknown): void {
  const [holder, key] = locate(top, pointer);
  if (isRecord(holder)) {
    Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
  } else if (Array.isArray(holder) && key === "-") holder.push(value);
  else if (Array.isArray(holder) && /^\d+$/.test(key) && Number(key) <= holder.length) {
    holder.splice(Number(key), 0, value);
  } else throw rejected();
}

function locate(top: Fields, pointer: string): [holder: unknown, key: string] {
  const keys = keysIn(pointer);
  return [keys.slice(0, -1).reduce(child, top), keys.at(-1)!];
}

function keysIn(pointer: string): string[] {
  return pointer.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function child(holder: unknown, key: string): unknown {
  if (!Object.prototype.propertyIsEnumerable.call(typeof holder === "object" && holder || {}, key)) throw rejected();
  return (holder as Fields)[key];
}

function rejected(): Status {
  return new Status(422, "Invalid", "the JSON patch does not fit the object, or its test failed");
}

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
