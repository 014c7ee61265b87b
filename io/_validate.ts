import type { Opening } from "../either/_quote.ts";
import { applySchema, fromSchemaResult } from "../either/_schema.ts";
import type { DecodeError, Schema } from "../either/mod.ts";
import { chain, isThenable, withFiber } from "./_step.ts";
import type { IO } from "./io.ts";
import { fromEither, promise, succeed } from "./make.ts";

/** Checks a value against a schema, which may be asynchronous. With no schema, the value passes as it is. */
export function validate<A>(value: unknown, schema: Schema<A> | undefined, action: Opening): IO<DecodeError, A> {
  if (!schema) return succeed(value as A);
  return withFiber(() => {
    const result = applySchema(schema, value);
    if (!isThenable(result)) return fromEither(fromSchemaResult(result, action));
    return chain(promise(() => result), (settled) => fromEither(fromSchemaResult(settled, action)));
  });
}
