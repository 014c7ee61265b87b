import {
  applyConverting,
  applySchema,
  type Conversion,
  fromSchemaResult,
  type Opening,
} from "../../either/_decode/mod.ts";
import type { DecodeError, Schema } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { isThenable } from "../../option/_shape/mod.ts";
import * as IO from "../mod.ts";

/**
 * Checks a value against a schema, which may be asynchronous. With no schema, the value passes as it is. With a
 * `conversion` it is a record, whose fields are converted where the schema asks for that.
 */
export function validate<A>(
  value: unknown,
  schema: Schema<A> | undefined,
  action: Opening,
  conversion?: Conversion,
): IO.IO<DecodeError, A> {
  if (!schema) return IO.succeed(value as A);
  return IO.suspend((): IO.IO<DecodeError, A> => {
    const result = conversion
      ? applyConverting(schema, value as Record<string, unknown>, conversion)
      : applySchema(schema, value);
    if (!isThenable(result)) return IO.fromEither(fromSchemaResult<A>(result, action));
    return pipe(IO.promise(() => result), IO.flatMap((settled) => fromSchemaResult<A>(settled, action)));
  });
}
