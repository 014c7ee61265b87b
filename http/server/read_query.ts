import { applySchema, fromSchemaResult } from "../../either/_decode/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import { DecodeError, type Schema } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import { type Given, isThenable } from "../../option/_shape/mod.ts";
import { parseForm } from "../_wire/mod.ts";
import { convertRefused } from "./_query_types.ts";

/** How to read a request's query. */
export interface ReadQueryOptions<A> {
  /** Checks the fields and gives them their types. */
  readonly schema?: Schema<A> | undefined;
}

/** A schema that stops at its first issue needs a round for each field. */
const MOST_ROUNDS = 64;

/**
 * Reads a request's query as a record, in which a repeated key has an array. Where the schema wants a number, a boolean
 * or an array in place of a text, it gets one if the text is one, so it needs no coercion. A type guard gets only text.
 * A `%` that starts no escape stands for itself. Escapes that are not UTF-8 are a failure, in a field that is used.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const schema = z.object({ page: z.number(), all: z.boolean(), tag: z.array(z.string()), zip: z.string() });
 * const query = await Server.readQuery(new Request("http://localhost/?page=2&all=false&tag=a&zip=01234"), { schema });
 * assertEquals(query, Either.right({ page: 2, all: false, tag: ["a"], zip: "01234" }));
 * ```
 */
export function readQuery<A = Record<string, string | string[]>>(
  request: Request,
  options: ReadQueryOptions<A> = {},
): IO.IO<DecodeError, Given<A>> {
  return read(request, options.schema) as IO.IO<DecodeError, never>;
}

const read = /* @__PURE__ */ IO.fn(function* (request: Request, schema: Schema<unknown> | undefined) {
  const { fields, damaged } = parseForm(/\?[^#]*/.exec(request.url)?.[0] ?? "");
  const [firstDamaged] = damaged;
  if (!schema) return firstDamaged === undefined ? fields : yield* notText(firstDamaged);
  // A field that the schema never looks at, such as a tracker's, is no reason to refuse the request.
  let used: string | undefined;
  for (const name of damaged) {
    const value = fields[name];
    Object.defineProperty(fields, name, { get: () => (used ??= name, value) });
  }
  for (let round = 1;; round++) {
    const verdict = applySchema(schema, fields);
    const result = isThenable(verdict) ? yield* IO.promise(() => verdict) : verdict;
    if (!result.issues && result.value === fields) used ??= firstDamaged;
    if (used !== undefined) return yield* notText(used);
    if (!result.issues || round === MOST_ROUNDS || !convertRefused(fields, result.issues)) {
      return yield* fromSchemaResult(result, () => "Cannot read the request's query");
    }
  }
});

function notText(name: string): IO.IO<DecodeError, never> {
  const message = `The query's field ${quote(name, 60)} has a % escape that is not UTF-8. Write a % itself as %25`;
  return IO.fail(new DecodeError(message, { issues: [{ message, path: [name] }] }));
}
