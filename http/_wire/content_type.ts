import { extractMimeType, parseMimeType } from "./mime.ts";

/** What a `Content-Type` says of a body. */
export interface ContentType {
  /** The media type in lower case, without its parameters. It is empty if there is none. */
  readonly type: string;
  /** Whether it is `application/json` or a type built on it, such as `application/problem+json`. */
  readonly isJson: boolean;
  /** The declared charset, if `TextDecoder` knows it. Otherwise the body has to prove itself as UTF-8. */
  readonly charset: string | undefined;
  /**
   * Whether its last type is not the one that a browser judges a request by. A page of any origin may send
   * `text/plain;,application/json` with no preflight.
   */
  readonly isDisguised: boolean;
}

/** Reads the `Content-Type` of a request or a response. */
export function contentTypeOf(headers: Headers): ContentType {
  const header = headers.get("content-type") ?? "";
  const { essence: type = "", parameters } = extractMimeType(header) ?? {};
  return {
    type,
    isJson: /^(application|text)\/json$|\+json$/.test(type),
    charset: encodingNamed(parameters?.get("charset")),
    isDisguised: header.includes(",") && (parseMimeType(header)?.essence ?? type) !== type,
  };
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
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes, { stream: isCut });
  } catch {
    return undefined;
  }
}
