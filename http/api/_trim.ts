// Of a value that is sent, only what its schema keeps goes out. A key must be in the checked value, and also in the JSON
// Schema if there is one, since some libraries pass on the keys that they were not told of.

import { type JsonSchema, jsonSchemaOf, type Opening, undecodable } from "../../either/_decode/mod.ts";
import { type DecodeError, left, right, type StandardSchema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { deepEqual } from "../../predicate/mod.ts";
import { Shape } from "./_shape.ts";

/** How a checked value differs from the given one. */
interface Differences {
  hasLess: boolean;
  /** Whether it has a key or a value that the given one lacks, as from a default or a transform. */
  hasOther: boolean;
}

const RESHAPES = "its schema reshapes an object, so what it leaves out cannot be told. Reshape it in the handler";

/** Makes a function that checks a value, and gives what is to be sent of it. */
export function trimmer(
  schema: StandardSchema<unknown>,
  action: Opening,
): (value: unknown) => IO.IO<DecodeError, unknown> {
  let root: JsonSchema | undefined;
  function toSend(value: unknown, checked: unknown): IO.IO<DecodeError, unknown> {
    root ??= jsonSchemaOf(schema);
    const found = { hasLess: false, hasOther: false };
    const trimmed = isNested(value) ? trim(value, checked, new Shape(root, [root], value), found) : value;
    if (!found.hasLess || !found.hasOther) return IO.succeed(trimmed);
    // A transform may have used what is gone. The client will apply it to what is left, and must get the same.
    return pipe(
      IO.either(validate(trimmed, schema, action)),
      IO.flatMap((again) =>
        deepEqual(again)(right(checked)) ? right(trimmed) : left(undecodable(action, RESHAPES, []))
      ),
    );
  }
  return (value) => pipe(validate(value, schema, action), IO.flatMap((checked) => toSend(value, checked)));
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

function trim(value: object, checked: unknown, shape: Shape, found: Differences): unknown {
  if (value instanceof Map || value instanceof Set) {
    throw new TypeError("Cannot send a Map or a Set as JSON. Give an array");
  }
  if (value === checked && shape.isAnything) return value;
  const kept: Record<string | number, unknown> = Object(checked) === checked ? Object(checked) : {};
  found.hasOther ||= kept !== checked;

  function inner(given: unknown, key: string | number): unknown {
    if (isNested(given)) return trim(given, kept[key], shape.at(key, given), found);
    found.hasOther ||= given !== kept[key];
    return given;
  }
  if (Array.isArray(value)) {
    const items = Array.isArray(kept) ? value.slice(0, kept.length) : value;
    if (items.length < value.length) found.hasLess = found.hasOther = true;
    return items.map(inner);
  }
  const trimmed: Record<string, unknown> = {};
  for (const key of Object.keys(kept)) {
    if (!(key in value)) found.hasOther = true;
    else if (shape.allows(key) && key !== "__proto__") trimmed[key] = inner(Reflect.get(value, key), key);
  }
  found.hasLess ||= Object.keys(value).some((key) => !Object.hasOwn(kept, key));
  return trimmed;
}
