// From outside data to values and back: JSON, schemas, conversion and base64. Every reader and writer goes through it.
// For `either` and every directory after it.

export type { SchemaIssue, SchemaResult } from "../schema.ts";
export { decodeBase64, encodeBase64 } from "./base64.ts";
export { doubtfulNumbers, isBigInteger, type JsonOptions, stringifyBigInts } from "./big_ints.ts";
export { applyConverting, type Conversion } from "./conversion.ts";
export { isDeeperThan } from "./depth.ts";
export { isAboutOwnData, type Opening, tooLarge, undecodable } from "./failure.ts";
export { dateOf, FROM_TEXT, whyNotConverted } from "./from_text.ts";
export { parseJsonText, stringifyJson } from "./json.ts";
export { BOOLEAN, DECIMAL, FLOAT, INTEGER, TEXT, UNSIGNED, type ValueReader, Why } from "./readers.ts";
export { applySchema, checkNow, fromSchemaResult, keysOf, settle } from "./schema.ts";
export {
  askJsonSchema,
  branchesOf,
  type DeclaredField,
  declaredFields,
  type JsonSchema,
  jsonSchemaOf,
  propertiesOf,
  wantedBy,
} from "./wanted.ts";
