// Which of a body's codings are still on it. `fetch` undoes some, and leaves the headers that name them.

import { isDeno } from "../../_internal/mod.ts";
import { encodingNamed } from "./content_type.ts";
import { splitList } from "./header_list.ts";

/** A coding that a body may still have. */
export interface Coding {
  readonly name: string;
  /** Whether a `fetch` may have undone it, so that only the bytes can tell. */
  readonly mayBeUndone: boolean;
}

/** A request's headers, with names in lower case. */
type Sent = ReadonlyMap<string, string>;

/** What servers write for a body that is not compressed, besides a charset. */
const NO_CODING = /^(|identity|none|binary|[78]-?bit|text|plain|(aws-)?chunked|.*\/.*)$/;

/** The codings that a `Content-Encoding` names, in the order in which they were applied. */
export function codingsOf(headers: Headers): string[] {
  const header = headers.get("content-encoding");
  if (header === null) return [];
  return splitList(header.toLowerCase()).filter((name) => !NO_CODING.test(name) && !encodingNamed(name));
}

/** Whether a request asks for the bytes as the server has them. Deno's `fetch` then undoes no coding. */
export function asksForRaw(sent: Sent): boolean {
  return sent.has("range") || sent.get("accept-encoding")?.toLowerCase() === "identity";
}

/** The codings that are left to undo, the outermost first. */
export function codingsLeft(response: Response, sent: Sent): Coding[] {
  const header = response.headers.get("content-encoding");
  if (header === null || isDecoded(response, sent)) return [];
  // A transport may have put a fetched body in a Response of its own.
  const isMade = response.type === "default";
  return codingsOf(response.headers).map((name, index) => ({
    name,
    // Deno goes by the header's first line, and its lines cannot be told apart here. Newer hosts undo zstd.
    mayBeUndone: isDeno()
      ? index === 0 && /^(gzip|br)$/.test(name) && (isMade || header.includes(","))
      : /^((x-)?gzip|br|deflate)$/.test(name)
      ? isMade
      : name === "zstd",
  })).reverse();
}

/** A copy of a response's headers for whoever gets its body next. `sent` are the request's, if they are known. */
export function honestHeaders(response: Response, sent?: Sent): Headers {
  return response.body && isDecoded(response, sent) ? withoutCoding(response.headers) : new Headers(response.headers);
}

/** A copy of the headers of a body that has been decompressed. */
export function withoutCoding(given: Headers): Headers {
  const headers = new Headers(given);
  headers.delete("content-encoding");
  headers.delete("content-length");
  return headers;
}

function isDecoded({ type, status, headers }: Response, sent: Sent | undefined): boolean {
  if (type === "default") return false;
  const header = headers.get("content-encoding") ?? "";
  if (!isDeno()) return splitList(header).every((name) => /^((x-)?gzip|br|deflate)$/i.test(name));
  return /^(gzip|br)$/i.test(header) && !(sent ? asksForRaw(sent) : status === 206);
}
