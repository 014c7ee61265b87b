/**
 * Conversions that never guess: what does not convert exactly is a `ConvertError`.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toInt(" 42 "), Either.right(42));
 * assertEquals(Either.isLeft(Convert.toInt("1,5")), true);
 * ```
 */

export { fromBase64, toBase64 } from "./base64.ts";
export { canFloat, canInt, type CanOptions, canText, canUint } from "./can.ts";
export { type Codec, codec } from "./codec.ts";
export { castArray, erase, eraseFn, type Instance, safeUnerase, type Type, unerase } from "./erasure.ts";
export { ConvertError } from "./error.ts";
export { parseJson, type ParseJsonOptions, toJson } from "./json.ts";
export { toRecord } from "./record.ts";
export type { ConvertOptions } from "./_convert.ts";
export { toBool, toFloat, toInt, toText, toUint } from "./scalars.ts";
