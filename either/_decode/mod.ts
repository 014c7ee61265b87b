// From outside data to values and back: JSON, schemas and base64. Every reader and writer goes through it. For `either`
// and every directory after it.

export { decodeBase64, encodeBase64 } from "./base64.ts";
export { doubtfulNumbers, isBigInteger, type JsonOptions, stringifyBigInts } from "./big_ints.ts";
export { isDeeperThan } from "./depth.ts";
export { isAboutOwnData, type Opening, tooLarge, undecodable } from "./failure.ts";
export { parseJsonText, stringifyJson } from "./json.ts";
export { applySchema, checkNow, fromSchemaResult, keysOf, type SchemaIssue } from "./schema.ts";
