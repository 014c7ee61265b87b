import { applyConverting, applySchema, FROM_TEXT, settle } from "./_decode/mod.ts";
import type { Either } from "./either.ts";
import type { DecodeError } from "./errors.ts";
import type { Schema } from "./schema.ts";

/** How to decode a value. */
export interface DecodeOptions {
  /**
   * Whether a record's texts become numbers, booleans, Dates and lists where the schema asks for them, as for flags and
   * environment variables. Empty text is then absent, unless the schema takes it. The default is `false`.
   */
  readonly fromText?: boolean | undefined;
}

/**
 * Makes a function that checks any value against a schema. A `DecodeError` has all the issues.
 *
 * @throws {TypeError} From that function, if the schema is asynchronous.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const settings = Either.decode(z.object({ PORT: z.int(), DEBUG: z.boolean().default(false) }), { fromText: true });
 * assertEquals(settings({ PORT: "8080", HOME: "/home/ada" }), Either.right({ PORT: 8080, DEBUG: false }));
 * ```
 */
export function decode<A>(schema: Schema<A>, options?: DecodeOptions): (value: unknown) => Either<DecodeError, A> {
  return (value) => {
    const verdict = options?.fromText && isRecord(value)
      ? applyConverting(schema, value, FROM_TEXT, false)
      : applySchema(schema, value, false);
    return settle(verdict, value, () => "Cannot decode the value");
  };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
