// Checks the fields of a query or a form.

import { FROM_TEXT } from "../../either/_decode/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import { DecodeError, type Schema } from "../../either/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";

/** The fields of a query or a form, and the names of those whose escapes spell no text. */
interface Fields {
  readonly fields: Record<string, unknown>;
  readonly damaged: ReadonlySet<string>;
}

type Source = "query" | "form";

export function checkFields(
  { fields, damaged }: Fields,
  schema: Schema<unknown> | undefined,
  source: Source,
): IO.IO<DecodeError, unknown> {
  const action = () => `Cannot read the request's ${source}`;
  if (damaged.size === 0) return validate(fields, schema, action, FROM_TEXT);

  // A field that the schema never looks at, such as a tracker's, is no reason to refuse the request.
  return IO.gen(function* () {
    const used = new Set<string>();
    const watched = { ...fields };
    for (const name of damaged) {
      Object.defineProperty(watched, name, {
        get() {
          used.add(name);
          return fields[name];
        },
      });
    }
    yield* IO.either(validate(watched, schema, action));
    const value = used.size === 0 ? yield* validate(fields, schema, action, FROM_TEXT) : undefined;
    const name = [...damaged].find((name) => used.has(name) || Object.hasOwn(Object(value), name));
    if (name === undefined) return value;
    const message = `The ${source}'s field ${
      quote(name, 60)
    } has a % escape that is not UTF-8. Write a % itself as %25`;
    return yield* IO.fail(new DecodeError(message, { issues: [{ message, path: [name] }] }));
  });
}
