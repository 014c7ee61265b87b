// Checks and builds all of a request before anything is sent, so that a mistake in it is never taken for a network error.

import { encodeBase64 } from "../either/_decode/mod.ts";
import { quote, redactUrl } from "../either/_message/mod.ts";
import { type Either, left, right } from "../either/mod.ts";
import { memoize } from "../function/mod.ts";
import { isSpent } from "./_upload.ts";
import { encodeValues, FIELD_TEXT, parseMimeType, percentDecode, TOKEN } from "./_wire/mod.ts";
import type { Client } from "./client.ts";
import { RequestError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

/** A request that `fetch` will accept. */
export interface Prepared {
  readonly method: string;
  readonly url: URL;
  readonly headers: ReadonlyMap<string, string>;
  readonly body: BodyInit | undefined;
  /** Whether each attempt is to get the client's `auth`. */
  readonly needsAuth: boolean;
}

/** What an error may say of a request. */
export interface Subject {
  readonly method: string;
  readonly url: string;
}

const ABSOLUTE = /^\s*[a-z][a-z\d+.-]*:\/\//i;
const PLAIN_PATH = /^[!-~]+$/;
const PLAIN_QUERY = /^(?!\?)[!-~]+$/;

const parseBase = /* @__PURE__ */ memoize((text: string) => URL.parse(text), { maxSize: 32 });

/** The method and the URL, without the parts that may be secret. */
export function subjectOf({ method, url }: Prepared): Subject {
  return { method, url: url.origin + url.pathname };
}

/** The start of a message, as in `Cannot GET "https://example.com/"`. */
export function cannot({ method, url }: Subject): string {
  return `Cannot ${TOKEN.test(method) ? method : quote(method)} ${quote(url)}`;
}

/** A request that cannot be sent, and why. */
export function refuse(subject: Subject, why: string, cause?: unknown): RequestError {
  return new RequestError(`${cannot(subject)}: ${why}`, cause === undefined ? subject : { ...subject, cause });
}

/** Whether a request may go to the URL. `fetch` would also read `file:` and `data:`. */
export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** Builds the request. `accept` is used unless the caller set that header. */
export function prepare(request: HttpRequest, client: Client, accept?: string): Either<RequestError, Prepared> {
  const { method, body } = request;
  const refused = (why: string, url = request.url) => left(refuse({ method, url: redactUrl(url) }, why));

  const base = client.baseUrl === undefined ? undefined : parseBase(String(client.baseUrl));
  if (base === null || (base && !isHttp(base))) {
    return refused(`the client's baseUrl ${quote(redactUrl(String(client.baseUrl)))} is not an http: or https: URL`);
  }
  const url = base && !ABSOLUTE.test(request.url) ? append(base, request.url) : URL.parse(request.url);
  if (!url) return refused("it is not a valid URL. Give an absolute one, or use a client with a baseUrl");
  if (!isHttp(url)) return refused("only URLs that start with http:// or https:// are allowed");
  if (base && !ABSOLUTE.test(request.url) && !isUnder(base, url)) return refused("its .. leads out of the baseUrl");
  if (request.query.size > 0) url.search = replaceInQuery(url.search, request.query);

  const headers = new Map<string, string>(!base || base.origin === url.origin ? Object.entries(client.headers) : []);
  if (accept && !headers.has("accept")) headers.set("accept", accept);
  if (body && "content" in body) labelBody(headers, body.content, body.type);
  const login = hasLogin(url) ? url : base && hasLogin(base) && base.origin === url.origin ? base : undefined;
  const needsAuth = client.auth !== undefined && base?.origin === url.origin &&
    !request.headers.has("authorization") && !(hasLogin(url) && ABSOLUTE.test(request.url));
  if (login) {
    headers.set("authorization", basicAuthorization(login));
    url.username = url.password = "";
  }
  for (const [name, value] of request.headers) headers.set(name, value);

  const problem = problemWithMethod(method) ?? problemWithHeaders(headers) ?? problemWithBody(request) ??
    (body && "content" in body && body.content instanceof FormData ? unlabelForm(headers) : undefined);
  if (problem) return refused(problem, url.href);
  return right({ method, url, headers, body: body && "content" in body ? body.content : undefined, needsAuth });
}

/** Adds the value of the client's `auth`. */
export function withAuthorization(request: Prepared, value: string): Either<RequestError, Prepared> {
  const problem = value.trim() === "" ? "it is empty" : problemWithHeaders([["authorization", value]]);
  if (problem) return left(refuse(subjectOf(request), `the client's auth gave what cannot be sent: ${problem}`));
  return right({ ...request, headers: new Map(request.headers).set("authorization", value) });
}

/** The arguments of `fetch` and of `new Request`, after the URL. */
export function initOf({ method, headers, body }: Prepared): RequestInit {
  const init = { method, headers: [...headers], body };
  return body instanceof ReadableStream ? { ...init, duplex: "half" } as RequestInit : init;
}

/** Unlike `new URL(relative, base)`, this keeps all of the base's path, and its query. */
function append(base: URL, relative: string): URL {
  const [, path = "", query = ""] = /^\/*([^?#]*)\??([^#]*)/.exec(relative)!;
  // Parsing once is much faster than setting the parts.
  if (!base.href.includes("?") && PLAIN_PATH.test(path) && (query === "" || PLAIN_QUERY.test(query))) {
    return new URL(base.href.replace(/\/?(#.*)?$/, "/") + path + (query && `?${query}`));
  }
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

/** The client's Content-Type labels a body that has none, and may refine JSON. `fetch` labels a form by itself. */
function labelBody(headers: Map<string, string>, content: BodyInit, given: string | undefined): void {
  const type = given ?? (content instanceof Blob ? content.type : undefined);
  if (content instanceof FormData || content instanceof URLSearchParams) headers.delete("content-type");
  else if (type && !(type.endsWith("json") && headers.get("content-type")?.includes("json"))) {
    headers.set("content-type", type);
  }
}

/** Only `fetch` knows a form's boundary, and it gives that only if it writes the Content-Type. */
function unlabelForm(headers: Map<string, string>): string | undefined {
  const type = parseMimeType(headers.get("content-type") ?? "")?.essence;
  if (type === "multipart/form-data") headers.delete("content-type");
  else if (type?.startsWith("multipart/")) return `a FormData is sent only as multipart/form-data, and not as ${type}`;
}

function hasLogin({ username, password }: URL): boolean {
  return username !== "" || password !== "";
}

function basicAuthorization({ username, password }: URL): string {
  // A parsed URL's credentials are ASCII, with every other byte as a percent escape.
  return `Basic ${encodeBase64(percentDecode(`${username}:${password}`))}`;
}

function problemWithMethod(method: string): string | undefined {
  if (!TOKEN.test(method) || /^(CONNECT|TRACE|TRACK)$/.test(method)) return "fetch does not allow this method";
}

function problemWithHeaders(headers: Iterable<readonly [string, string]>): string | undefined {
  for (const [name, value] of headers) {
    // A bad name is not quoted, since it may be a whole line with its value.
    if (!TOKEN.test(name)) return "a header's name is empty, or has a space, a colon or another forbidden character";
    if (!FIELD_TEXT.test(value.replace(/^[\r\n]+|[\r\n]+$/g, ""))) {
      return `the value of the header "${name}" has a line break, a control character or a character beyond Latin-1`;
    }
  }
}

function problemWithBody({ method, body }: HttpRequest): string | undefined {
  if (!body) return undefined;
  if ("problem" in body) return `in the body, ${body.problem}`;
  if (method === "GET" || method === "HEAD") return `a ${method} request cannot have a body`;
  // `fetch` would send it as "[object Object]".
  if (Object.prototype.toString.call(body.content) === "[object Object]" && !(body.content instanceof ReadableStream)) {
    return "the body is a plain object. Use Http.jsonBody or Http.formBody";
  }
  if (body.content instanceof ReadableStream && isSpent(body.content)) {
    return "its body is a stream that has already been read";
  }
}
