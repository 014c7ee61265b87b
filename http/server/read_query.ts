import type { DecodeError, Schema } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { parseForm } from "../_wire/mod.ts";
import { checkFields } from "./_fields.ts";

/** How to read a request's query. */
export interface ReadQueryOptions<A> {
  /** Checks the fields and gives them their types. */
  readonly schema?: Schema<A> | undefined;
}

/**
 * Reads a request's query as a record, in which a repeated key has an array. Where the schema wants a number, a boolean,
 * a Date or an array in place of a text, it gets one if the text is one, so it needs no coercion. An empty value is
 * absent, unless the schema takes empty text. A type guard gets only text.
 *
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
  return IO.suspend(() => {
    const query = parseForm(/\?[^#]*/.exec(request.url)?.[0] ?? "");
    return checkFields(query, options.schema, "query") as IO.IO<DecodeError, never>;
  });
}
