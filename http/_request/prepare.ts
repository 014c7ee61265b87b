// Checks and builds all of a request before anything is sent, so that a mistake in it is never taken for a network error.

import { quote, redactUrl } from "../../either/_message/mod.ts";
import { type Either, left, right } from "../../either/mod.ts";
import { FIELD_TEXT, parseMimeType, TOKEN } from "../_wire/mod.ts";
import type { Client } from "../client.ts";
import { RequestError } from "../errors.ts";
import type { HttpRequest } from "../request.ts";
import { isSpent } from "./upload.ts";
import { type Address, locate, parseBase } from "./url.ts";

/** A request that `fetch` will accept. */
export interface Prepared {
  readonly method: string;
  readonly url: Address;
  readonly headers: ReadonlyMap<string, string>;
  readonly body: BodyInit | undefined;
  /** Whether each attempt is to get the client's `auth`. */
  readonly needsAuth: boolean;
  /** The origin of the credentials that it would have had, if it had not gone to another. */
  readonly credentialsLeftAt?: string | undefined;
}

/** What an error may say of a request. */
export interface Subject {
  readonly method: string;
  readonly url: string;
}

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

/** Builds the request. `accept` is used unless the caller set that header. */
export function prepare(request: HttpRequest, client: Client, accept?: string): Either<RequestError, Prepared> {
  const { method, body } = request;
  const refused = (why: string, url = request.url) => left(refuse({ method, url: redactUrl(url) }, why));

  const base = client.baseUrl === undefined ? undefined : parseBase(String(client.baseUrl));
  if (base === null) {
    return refused(`the client's baseUrl ${quote(redactUrl(String(client.baseUrl)))} is not an http: or https: URL`);
  }
  const target = locate(request, base);
  if (typeof target === "string") return refused(target);
  const { url, isBaseOrigin, login } = target;

  const headers = new Map<string, string>();
  if (!base || isBaseOrigin) {
    for (const [name, value] of Object.entries(client.headers)) headers.set(name, value);
  }
  if (accept && !headers.has("accept")) headers.set("accept", accept);
  if (body && "content" in body) labelBody(headers, body.content, body.type);
  const ownsAuthorization = request.headers.has("authorization") || target.hasOwnLogin;
  const needsAuth = client.auth !== undefined && isBaseOrigin && !ownsAuthorization;
  if (login) headers.set("authorization", login);
  request.headers.forEach((value, name) => headers.set(name, value));

  const problem = problemWithMethod(method) ?? problemWithHeaders(headers) ?? problemWithBody(request) ??
    (body && "content" in body && body.content instanceof FormData ? unlabelForm(headers) : undefined);
  if (problem) return refused(problem, url.href);
  const leavesCredentials = !isBaseOrigin && !ownsAuthorization && (client.auth || client.headers.authorization);
  const credentialsLeftAt = leavesCredentials ? base?.origin : undefined;
  const content = body && "content" in body ? body.content : undefined;
  return right({ method, url, headers, body: content, needsAuth, credentialsLeftAt });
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

function problemWithMethod(method: string): string | undefined {
  if (!TOKEN.test(method) || /^(CONNECT|TRACE|TRACK)$/.test(method)) return "fetch does not allow this method";
}

function problemWithHeaders(headers: Iterable<readonly [string, string]>): string | undefined {
  for (const [name, value] of headers) {
    // A bad name is not quoted, since it may be a whole line with its value.
    if (!TOKEN.test(name)) return "a header's name is empty, or has a space, a colon or another forbidden character";
    if (!FIELD_TEXT.test(value) && !FIELD_TEXT.test(value.replace(/^[\r\n]+|[\r\n]+$/g, ""))) {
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
