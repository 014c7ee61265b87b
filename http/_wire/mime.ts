// `parseMediaType` of `@std` throws for a parameter with no value or one that is repeated, which browsers read past.

import { splitList, trimmed } from "./header_list.ts";

/** A media type. All but the values of its parameters is in lower case. */
export interface MimeType {
  /** The type and the subtype, as in `text/plain`. */
  readonly essence: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** What a method, a header's name and the parts of a media type are made of. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
/** What a header's value, or a parameter's, may hold. */
export const FIELD_TEXT = /^[\t\x20-\x7e\x80-\xff]*$/;

const PARAMETER = /;[\t\n\r ]*([^;=]*)(?:=(?:"((?:[^"\\]|\\.?)*)[^;]*|([^;]*)))?/gs;

/** "Parse a MIME type" of the MIME Sniffing standard. */
export function parseMimeType(given: string): MimeType | undefined {
  const text = trimmed(given);
  const essence = trimmed(text.split(";", 1)[0]!);
  const halves = essence.split("/");
  if (halves.length !== 2 || !halves.every((half) => TOKEN.test(half))) return undefined;
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare] of text.includes(";") ? text.matchAll(PARAMETER) : []) {
    // A bare value loses the space at its end alone, and is left out if it is then empty.
    const value = quoted?.replace(/\\(.)/gs, "$1") ?? (trimmed(`=${bare ?? ""}`).slice(1) || undefined);
    if (value === undefined || !TOKEN.test(name) || !FIELD_TEXT.test(value)) continue;
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return { essence: essence.toLowerCase(), parameters };
}

/** "Extract a MIME type" of the Fetch standard: the last valid one, with the charset of an earlier one like it. */
export function extractMimeType(header: string): MimeType | undefined {
  let last: MimeType | undefined;
  let charset: string | undefined;
  for (const type of splitList(header).map(parseMimeType)) {
    if (!type || type.essence === "*/*") continue;
    if (type.essence !== last?.essence) charset = type.parameters.get("charset");
    const inherits = charset !== undefined && !type.parameters.has("charset");
    last = inherits ? { ...type, parameters: new Map(type.parameters).set("charset", charset!) } : type;
  }
  return last;
}
