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
  for (const operation of operations as readonly unknown[]) {
    if (!isRecord(operation)) throw new Status(400, "BadRequest", "an operation of a JSON patch is an object");
    const { op, path, from, value } = operation;
    if (/^(add|replace|test)$/.test(`${op}`) && value === undefined) throw rejected(`${op} needs a value`);
    if (op === "add") add(top, path, value);
    else if (op === "remove") remove(top, path);
    else if (op === "copy") add(top, path, structuredClone(read(top, from)));
    else if (op === "replace") {
      remove(top, path);
      add(top, path, value);
    } else if (op === "move") {
      if (`${path}`.startsWith(`${from}/`)) throw rejected("a value cannot be moved into itself");
      add(top, path, remove(top, from));
    } else if (op !== "test") throw rejected("an op must be add, remove, replace, move, copy or test");
    else if (!deepEqual(value)(read(top, path))) throw rejected();
  }
  return top[""];
}

function read(top: Fields, pointer: unknown): unknown {
  return keysIn(pointer).reduce(child, top);
}

function remove(top: Fields, pointer: unknown): unknown {
  const [holder, key] = locate(top, pointer);
  const removed = child(holder, key);
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete (holder as Fields)[key];
  return removed;
}

function add(top: Fields, pointer: unknown, value: unknown): void {
  const [holder, key] = locate(top, pointer);
  if (isRecord(holder)) {
    Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
  } else if (Array.isArray(holder) && key === "-") holder.push(value);
  else if (Array.isArray(holder) && /^(0|[1-9]\d*)$/.test(key) && Number(key) <= holder.length) {
    holder.splice(Number(key), 0, value);
  } else throw rejected();
}

function locate(top: Fields, pointer: unknown): [holder: unknown, key: string] {
  const keys = keysIn(pointer);
  return [keys.slice(0, -1).reduce(child, top), keys.at(-1)!];
}

function keysIn(pointer: unknown): string[] {
  if (typeof pointer !== "string" || /^[^/]|~(?![01])/.test(pointer)) {
    throw rejected("a path or a from is missing, or is not a JSON pointer");
  }
  return pointer.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function child(holder: unknown, key: string): unknown {
  if (!Object.prototype.propertyIsEnumerable.call(typeof holder === "object" && holder || {}, key)) throw rejected();
  return (holder as Fields)[key];
}

function rejected(why = "it does not fit the object, or its test failed"): Status {
  return new Status(422, "Invalid", `the JSON patch is refused: ${why}`);
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
