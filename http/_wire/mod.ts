// What client and server must read alike: media types, codings, queries and `Retry-After`. For `http` and its sub-
// modules.

export { isStatus, STATUS_TEXT } from "./_deps.ts";
export { charsetOf, isJsonType, mediaTypeOf } from "./content_type.ts";
export { honestHeaders } from "./decoded.ts";
export { politely } from "./retry.ts";
export { encodeValues, fieldsOf, groupValues, headerEntries } from "./values.ts";
