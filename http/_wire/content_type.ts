import type { Opening } from "../../either/_decode/mod.ts";
import { type DecodeError, type Either, right } from "../../either/mod.ts";
import { memoize } from "../../function/mod.ts";
import { decodeAll } from "../../io/_text/mod.ts";
import type { TextOptions } from "../../io/mod.ts";
import { extractMimeType, parseMimeType } from "./mime.ts";

/** What a `Content-Type` says of a body. */
export interface ContentType {
  /** The media type in lower case, without its parameters. It is empty if there is none. */
  readonly type: string;
  readonly isJson: boolean;
  /** The declared charset, if `TextDecoder` knows it. Otherwise the body has to prove itself as UTF-8. */
  readonly charset: string | undefined;
  /**
   * Whether its last type is not the one that a browser judges a request by. A page of any origin may send
   * `text/plain;,application/json` with no preflight.
   */
  readonly isDisguised: boolean;
}

const read = /* @__PURE__ */ memoize((header: string): ContentType => {
  const { essence: type = "", parameters } = extractMimeType(header) ?? {};
  return {
    type,
    isJson: isJsonType(type),
    charset: encodingNamed(parameters?.get("charset")),
    isDisguised: header.includes(",") && (parseMimeType(header)?.essence ?? type) !== type,
  };
}, { maxSize: 32 });

let latest: { readonly header: string; readonly type: ContentType } | undefined;

/** Reads the `Content-Type` of a request or a response. */
export function contentTypeOf(headers: Headers): ContentType {
  const header = headers.get("content-type") ?? "";
  // Comparing is faster than a look-up, which has to hash each new string.
  if (header !== latest?.header) latest = { header, type: read(header) };
  return latest.type;
}

/** The media type in lower case, without its parameters. It is empty if there is none. */
export function mediaTypeOf(headers: Headers): string {
  return contentTypeOf(headers).type;
}

/** Whether a media type is `application/json` or one built on it, such as `application/problem+json`. */
export function isJsonType(type: string): boolean {
  return /^(application|text)\/json$|\+json$/.test(type);
}

/** The encoding that a label stands for, if `TextDecoder` knows it. */
export function encodingNamed(label: string | undefined): string | undefined {
  try {
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The encoding of a body. JSON is UTF-8 by its own standard, and many servers stamp a legacy charset on all that they
 * send, so for JSON that counts only if the bytes are not UTF-8. `isCut` says that they may end inside a character.
 */
export function encodingOf(
  bytes: Uint8Array,
  { charset, isJson }: Pick<ContentType, "charset" | "isJson">,
  isCut = false,
): string | undefined {
  if (!isJson || charset === undefined || charset === "utf-8") return charset;
  // UTF-16 and ISO-2022-JP can pass for UTF-8, but then hold a NUL or an escape, which JSON never does.
  return !bytes.includes(0) && !bytes.includes(0x1b) && asUtf8(bytes, isCut) !== undefined ? "utf-8" : charset;
}

/** The text of bytes that are valid UTF-8. */
export function asUtf8(bytes: Uint8Array, isCut = false): string | undefined {
  try {
    return isCut ? strictDecoder().decode(bytes, { stream: true }) : (shared ??= strictDecoder()).decode(bytes);
  } catch {
    return undefined;
  }
}

const strictDecoder = (): TextDecoder => new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
let shared: TextDecoder | undefined;

/** Works as `decodeAll`, with a short cut for valid UTF-8 whose first bytes are neither a byte order mark nor UTF-16. */
export function decodeBody(bytes: Uint8Array, options: TextOptions, action: Opening): Either<DecodeError, string> {
  const isPlain = (options.encoding ?? "utf-8") === "utf-8" && bytes[0]! > 8 && bytes[0]! < 0x80 && bytes[1]! > 8;
  const text = isPlain ? asUtf8(bytes) : undefined;
  return text === undefined ? decodeAll(bytes, options, action) : right(text);
}
