// Of a value that is sent, only what its schema keeps goes out. A key must be in the checked value, and also in the JSON
// Schema if there is one, since some libraries pass on the keys that they were not told of.

import { branchesOf, type JsonSchema, jsonSchemaOf, type Opening, undecodable } from "../../either/_decode/mod.ts";
import { type DecodeError, left, right, type StandardSchema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { deepEqual } from "../../predicate/mod.ts";

/** What a JSON Schema allows inside a value, in any of its variants. */
interface Shape {
  readonly fields: Map<string, Shape>;
  otherFields?: Shape;
  items?: Shape;
}

const RESHAPES = "its schema reshapes an object, so what it leaves out cannot be told. Reshape it in the handler";

/** Makes a function that checks a value, and gives what is to be sent of it. */
export function trimmer(
  schema: StandardSchema<unknown>,
  action: Opening,
): (value: unknown) => IO.IO<DecodeError, unknown> {
  let shape: Shape | undefined;
  return (value) =>
    pipe(
      validate(value, schema, action),
      IO.flatMap((checked): IO.IO<DecodeError, unknown> => {
        const doubts = { isReshaped: false };
        const trimmed = trim(value, checked, shape ??= shapeOf(jsonSchemaOf(schema)), doubts);
        if (!doubts.isReshaped) return IO.succeed(trimmed);
        // The client will apply the schema to what is left, and must get the same.
        return pipe(
          IO.either(validate(trimmed, schema, action)),
          IO.flatMap((again) =>
            deepEqual(again)(right(checked)) ? right(trimmed) : left(undecodable(action, RESHAPES, []))
          ),
        );
      }),
    );
}

function trim(value: unknown, checked: unknown, shape: Shape, doubts: { isReshaped: boolean }): unknown {
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const allowsAll = shape.otherFields === shape;
  if (value === checked && allowsAll) return value;

  const kept = Object(checked) === checked ? checked as Record<string, unknown> : {};
  if (Array.isArray(value)) {
    const length = Array.isArray(kept) ? kept.length : value.length;
    if (length !== value.length) doubts.isReshaped = true;
    return value.slice(0, length).map((item, index) => trim(item, kept[index], shape.items!, doubts));
  }
  const trimmed: Record<string, unknown> = {};
  let isNew = kept !== checked;
  for (const key of Object.keys(kept)) {
    const inner = shape.fields.get(key) ?? shape.otherFields;
    if (!(key in value)) isNew = true;
    else if (inner && key !== "__proto__") trimmed[key] = trim(Reflect.get(value, key), kept[key], inner, doubts);
  }
  // Keys that come as others go may be defaults, or may be those others renamed.
  if (isNew && Object.keys(value).some((key) => !Object.hasOwn(kept, key))) doubts.isReshaped = true;
  return trimmed;
}

function shapeOf(root: JsonSchema): Shape {
  // A schema may be recursive, and so may its shape.
  const made = new Map<string, Shape>();
  function of(given: JsonSchema[]): Shape {
    const forms = [
      ...new Map(given.flatMap((each) => branchesOf(each, root)).map((form) => [JSON.stringify(form), form])).values(),
    ];
    const key = JSON.stringify(forms);
    if (made.has(key)) return made.get(key)!;
    const shape: Shape = { fields: new Map() };
    made.set(key, shape);

    const others = forms.flatMap(othersIn);
    if (others.length > 0) shape.otherFields = of(others);
    for (const name of forms.flatMap(({ properties = {} }) => Object.keys(properties))) {
      shape.fields.set(name, of(forms.flatMap((form) => form.properties?.[name] ?? othersIn(form))));
    }
    const items = forms.flatMap(({ prefixItems = [], items }) => [...prefixItems, ...items ? [items] : []]);
    shape.items = of(items.length > 0 ? items : [{}]);
    return shape;
  }
  return of([root]);
}

/** The forms of the fields that a form allows without naming them. */
function othersIn(
  { type = "object", properties, additionalProperties, patternProperties = {} }: JsonSchema,
): JsonSchema[] {
  if (type !== "object") return [];
  const stated = [...Object.values(patternProperties), ...additionalProperties ? [Object(additionalProperties)] : []];
  return stated.length > 0 || properties ? stated : [{}];
}
