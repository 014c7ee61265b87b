// What client and server share: media types, codings, forms, links, events, and headers that come twice. For
// `http` and its sub-modules.

export { isStatus, STATUS_TEXT } from "./_deps.ts";
export { bestOffer } from "./accept.ts";
export { type ContentType, contentTypeOf, encodingOf } from "./content_type.ts";
export { asksForRaw, codingsLeft, codingsOf, honestHeaders, withoutCoding } from "./decoded.ts";
export { canUndo, Decompressor, UnknownCoding } from "./decompress.ts";
export { EventParser, formatEvent } from "./events.ts";
export { parseForm, percentDecode } from "./form.ts";
export { singleValue, splitList } from "./header_list.ts";
export { hasArrived, isBodyOfRequest } from "./internals.ts";
export { parseLinks } from "./link.ts";
export { extractMimeType, FIELD_TEXT, parseMimeType, TOKEN } from "./mime.ts";
export type { OwnTag } from "./own_tag.ts";
export { mayPass, withRetryDefaults } from "./retry.ts";
export { encodeValues, groupValues, headerEntries } from "./values.ts";
