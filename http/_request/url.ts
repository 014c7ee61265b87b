// Where a request goes: its URL, under the client's base and with its query.

import { encodeBase64 } from "../../either/_decode/mod.ts";
import { memoize } from "../../function/mod.ts";
import { encodeValues, percentDecode } from "../_wire/mod.ts";
import type { HttpRequest } from "../request.ts";

/** The parts of a URL that a request needs. */
export type Address = Readonly<Pick<URL, "href" | "origin" | "pathname" | "search">>;

/** A client's `baseUrl`. */
export interface Base {
  readonly url: URL;
  readonly origin: string;
  /** Its path with a final slash, unless it has a query or a user. */
  readonly folder: string | undefined;
}

/** Where a request goes. */
export interface Destination {
  /** It has no user and no password. */
  readonly url: Address;
  /** Whether it has the origin of the base. */
  readonly isBaseOrigin: boolean;
  /** The `Authorization` for the user in the request's URL, or else in the base. */
  readonly login?: string | undefined;
  readonly hasOwnLogin?: boolean;
}

const ABSOLUTE = /^\s*[a-z][a-z\d+.-]*:\/\//i;
/** A relative path with no query, which parsing would leave as it is: no part of it can be `.` or `..`. */
const SIMPLE_PATH = /^\/?[\w~-](?:[\w~,=@+.-]|\/(?!\.))*$/;

/** Reads a `baseUrl`, and gives `null` unless it is an http: or https: URL. */
export const parseBase: (text: string) => Base | null = /* @__PURE__ */ memoize((text: string) => {
  const url = URL.parse(text);
  if (!url || !isHttp(url)) return null;
  return { url, origin: url.origin, folder: url.href.includes("?") || loginOf(url) ? undefined : folderOf(url) };
}, { maxSize: 32 });

/** Whether a request may go to the URL. `fetch` would also read `file:` and `data:`. */
export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** Where a request goes, or why it can go nowhere. */
export function locate({ url: given, query }: HttpRequest, base: Base | undefined): Destination | string {
  if (base?.folder && SIMPLE_PATH.test(given)) {
    const { origin, folder } = base;
    const pathname = folder + (given[0] === "/" ? given.slice(1) : given);
    const values = encodeValues(query);
    const search = values && `?${values}`;
    return { url: { href: origin + pathname + search, origin, pathname, search }, isBaseOrigin: true };
  }
  const isRelative = base !== undefined && !ABSOLUTE.test(given);
  const url = isRelative ? append(base.url, given) : URL.parse(given);
  if (!url) return "it is not a valid URL. Give an absolute one, or use a client with a baseUrl";
  if (!isHttp(url)) return "only URLs that start with http:// or https:// are allowed";
  if (isRelative && !isUnder(base.url, url)) return "its .. leads out of the baseUrl";
  if (query.size > 0) url.search = replaceInQuery(url.search, query);

  const isBaseOrigin = base?.origin === url.origin;
  const ownLogin = loginOf(url);
  const login = ownLogin ?? (isBaseOrigin ? loginOf(base!.url) : undefined);
  if (ownLogin) url.username = url.password = "";
  return { url, isBaseOrigin, login, hasOwnLogin: ownLogin !== undefined && !isRelative };
}

/** Unlike `new URL(relative, base)`, this keeps all of the base's path, and its query. */
function append(base: URL, relative: string): URL {
  const [, path = "", query = ""] = /^\/*([^?#]*)\??([^#]*)/.exec(relative)!;
  const url = new URL(base);
  if (path !== "" || relative.startsWith("/")) url.pathname = `${folderOf(base)}${path}`;
  if (query !== "") url.search = base.search === "" ? query : `${base.search}&${query}`;
  return url;
}

function folderOf({ pathname }: URL): string {
  return pathname.endsWith("/") ? pathname : `${pathname}/`;
}

function isUnder(base: URL, url: URL): boolean {
  return folderOf(url).startsWith(folderOf(base));
}

/** Other pairs keep their exact spelling, on which a signature may depend. */
function replaceInQuery(search: string, values: HttpRequest["query"]): string {
  const kept = search.slice(1).split("&").filter((pair) => !values.has([...new URLSearchParams(pair).keys()][0]!));
  return [...kept, encodeValues(values)].filter((part) => part !== "").join("&");
}

/** The `Authorization` for the user in a URL, if it has one. */
function loginOf({ username, password }: URL): string | undefined {
  if (username === "" && password === "") return undefined;
  // A parsed URL's credentials are ASCII, with every other byte as a percent escape.
  return `Basic ${encodeBase64(percentDecode(`${username}:${password}`))}`;
}
