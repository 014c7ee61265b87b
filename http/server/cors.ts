import { checkDuration, quote } from "../../either/_message/mod.ts";
import { splitList } from "../_wire/mod.ts";
import { edited, then, vary } from "./_answer.ts";
import { aroundAll, preflightMethod, takesPreflights } from "./_call.ts";
import type { Middleware } from "./handler.ts";
import { problem } from "./problem.ts";

/** What a page from an allowed origin may do. In each list, `"*"` stands for all, with credentials too. */
export interface CorsOptions {
  /** The default is GET, HEAD, POST, PUT, PATCH and DELETE. */
  readonly methods?: readonly string[] | undefined;
  /** The headers that it may send. The default is those that it asks for. */
  readonly headers?: readonly string[] | undefined;
  /** The response's headers that it may read, besides the basic ones. */
  readonly expose?: readonly string[] | undefined;
  /** Whether it may send cookies. The default is `false`. */
  readonly credentials?: boolean | undefined;
  /** The milliseconds for which the browser may remember a preflight. */
  readonly maxAge?: number | undefined;
}

const ALLOW_ORIGIN = "access-control-allow-origin";
const ALLOW_CREDENTIALS = "access-control-allow-credentials";

/**
 * Lets pages from other origins read the responses, errors included, and answers their preflights. `origins` is `"*"`,
 * one origin, a list, or a test. Put it after `withAuth` in the pipe, since a preflight has no credentials.
 *
 * @throws {TypeError} For `"*"` with credentials, and for an origin that no browser would send.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(() => new Response("ok"), Server.withCors(["https://app.example"]));
 * const response = await app(new Request("http://localhost/", { headers: { origin: "https://app.example" } }));
 * assertEquals(response.headers.get("access-control-allow-origin"), "https://app.example");
 * ```
 */
export function withCors(
  origins: string | readonly string[] | ((origin: string) => boolean),
  options: CorsOptions = {},
): Middleware {
  const { credentials, maxAge } = options;
  if (origins === "*" && credentials) throw new TypeError('Browsers refuse "*" with credentials. List the origins');
  if (maxAge !== undefined) checkDuration("maxAge", maxAge);
  const isAllowed = origins === "*" ? undefined : testOf(origins);
  const methods = (options.methods ?? ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"]).join(", ").toUpperCase();
  const expose = options.expose?.join(", ");
  const sendable = options.headers?.join(", ");
  // With credentials, a browser takes `*` for a name like any other, so the names are spelt out.
  const [anyMethod, exposesAll] = [methods, expose].map((list) => credentials && hasWildcard(list));
  // Even without them, `*` does not cover `Authorization`.
  const anyHeader = sendable === undefined || hasWildcard(sendable);

  const grant = (allowed: string | undefined) => (headers: Headers): void => {
    // A cache must not hand one origin's response to another, nor one that was made for no origin.
    if (isAllowed) vary(headers, "Origin");
    if (allowed === undefined) return [ALLOW_ORIGIN, ALLOW_CREDENTIALS].forEach((name) => headers.delete(name));
    headers.set(ALLOW_ORIGIN, allowed);
    if (credentials) headers.set(ALLOW_CREDENTIALS, "true");
    else if (isAllowed) headers.delete(ALLOW_CREDENTIALS);
    if (expose) headers.set("access-control-expose-headers", exposesAll ? exposable(headers) : expose);
  };
  const [grantAll, grantNone] = [grant("*"), grant(undefined)];

  function grantFor(request: Request): (headers: Headers) => void {
    if (!isAllowed) return grantAll;
    const origin = request.headers.get("origin");
    return origin !== null && isAllowed(origin) === true ? grant(origin) : grantNone;
  }

  function preflight(request: Request): Response {
    const headers = new Headers({ "access-control-allow-methods": anyMethod ? preflightMethod(request)! : methods });
    if (anyMethod) vary(headers, "Access-Control-Request-Method");
    const allowed = anyHeader ? request.headers.get("access-control-request-headers") : sendable;
    if (allowed) headers.set("access-control-allow-headers", allowed);
    if (anyHeader) vary(headers, "Access-Control-Request-Headers");
    if (maxAge !== undefined) headers.set("access-control-max-age", `${Math.floor(Math.min(maxAge / 1000, 2 ** 31))}`);
    return new Response(null, { status: 204, headers });
  }

  return (handler) => {
    const app = aroundAll(handler, (request, call, next) => {
      const addCors = call.state.addCors = grantFor(request);
      if (preflightMethod(request) === null) return then(next(request, call), (response) => edited(response, addCors));
      return edited(
        addCors === grantNone ? problem(403, { detail: "The origin is not allowed" }) : preflight(request),
        addCors,
      );
    });
    takesPreflights.add(app);
    return app;
  };
}

function hasWildcard(list: string | undefined): boolean {
  return list !== undefined && splitList(list).includes("*");
}

function exposable(headers: Headers): string {
  return [...headers.keys()].filter((name) => !/^(set-cookie$|access-control-)/.test(name)).join(", ");
}

function testOf(origins: string | readonly string[] | ((origin: string) => boolean)): (origin: string) => boolean {
  if (typeof origins === "function") return origins;
  const listed = new Set([origins].flat());
  for (const origin of listed) {
    const url = URL.parse(origin);
    if (!url || `${url.protocol}//${url.host}` !== origin || origin.includes("*")) {
      throw new TypeError(`${quote(origin)} is not an origin. Write one as "https://app.example", or pass a function`);
    }
  }
  return (origin) => listed.has(origin);
}
