// Redirects are followed here, because `fetch` would forward a header such as `x-api-key` to another origin.

import { quote, redactUrl } from "../../either/_message/mod.ts";
import { singleValue } from "../_wire/mod.ts";
import type { Prepared } from "./prepare.ts";
import { type Address, isHttp } from "./url.ts";

export const MAX_REDIRECTS = 20;

/** Headers that hold no secret, and so may go to another origin. */
export const HARMLESS_HEADER = /^(accept(-encoding|-language)?|cache-control|content-.*|(if-)?range|user-agent)$/;

/** Where a response redirects to, or `null`. */
export function locationOf({ status, headers }: Response): string | null {
  return status >= 301 && [301, 302, 303, 307, 308].includes(status) ? singleValue(headers, "location") : null;
}

/** The request that follows a redirect, by the rules of the Fetch standard, or the reason why none may. */
export function redirected(from: Prepared, status: number, location: string): Prepared | string {
  if (isSeveral(location)) return "it redirects, with several Location headers that differ";
  const url = resolve(location, from.url);
  if (!url) return `it redirects to ${quote(redactUrl(location))}, which is not an http: or https: URL`;
  const becomesGet = status === 303 ? from.method !== "HEAD" : status <= 302 && from.method === "POST";
  if (!becomesGet && from.body instanceof ReadableStream) return "it redirects, and a stream body is sent only once";
  return movedTo(from, url, becomesGet);
}

/** The URL that a header refers to, without its credentials, if a request may go there. */
export function resolve(reference: string, base: Address): URL | undefined {
  // A header's bytes arrive as Latin-1, and some servers put raw UTF-8 there.
  const url = URL.parse(reference.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`), base.href);
  if (!url || !isHttp(url)) return undefined;
  url.username = url.password = "";
  return url;
}

/** A request sent on to a URL that a server has named. Credentials stay behind at their origin. */
export function movedTo(from: Prepared, url: URL, becomesGet: boolean): Prepared {
  const isSameOrigin = url.origin === from.url.origin;
  const headers = [...from.headers].filter(([name]) =>
    !(becomesGet && name.startsWith("content-")) && (isSameOrigin || HARMLESS_HEADER.test(name))
  );
  const leavesCredentials = !isSameOrigin && [...from.headers.keys()].some((name) => !HARMLESS_HEADER.test(name));
  return {
    url,
    credentialsLeftAt: from.credentialsLeftAt ?? (leavesCredentials ? from.url.origin : undefined),
    headers: new Map(headers),
    method: becomesGet ? "GET" : from.method,
    body: becomesGet ? undefined : from.body,
    needsAuth: from.needsAuth && isSameOrigin,
  };
}

/** A URL has no space, but some servers send one, as in `/files/Doe, Jane.pdf`. There the rest is no full path or URL. */
function isSeveral(location: string): boolean {
  const isFull = location.split(", ").map((part) => /^(\/|https?:)/i.test(part));
  return isFull.length > 1 && isFull.lastIndexOf(true) !== 0;
}
