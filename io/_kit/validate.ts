import { applySchema, fromSchemaResult } from "../../either/_decode/mod.ts";
import type { Opening } from "../../either/_message/mod.ts";
import type { DecodeError, Schema } from "../../either/mod.ts";
import { isThenable } from "../../option/_shape/mod.ts";
import { chain, withFiber } from "../_runtime/mod.ts";
import type { IO } from "../io.ts";
import { fromEither, promise, succeed } from "../make.ts";

/** Checks a value against a schema, which may be asynchronous. With no schema, the value passes as it is. */
export function validate<A>(value: unknown, schema: Schema<A> | undefined, action: Opening): IO<DecodeError, A> {
  if (!schema) return succeed(value as A);
  return withFiber(() => {
    const result = applySchema(schema, value);
    if (!isThenable(result)) return fromEither(fromSchemaResult(result, action));
    return chain(promise(() => result), (settled) => fromEither(fromSchemaResult(settled, action)));
  });
}
