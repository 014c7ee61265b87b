import { tagOf } from "../../option/_shape/mod.ts";
import { checked, drop, edited, proceed, then } from "./_answer.ts";
import { app, around } from "./_call.ts";
import type { Context, Middleware } from "./handler.ts";

/**
 * Calls `fn` before the handler, and waits for it. If it gives a Response, that is the answer.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const closed = Server.before((_, { url }) => url.pathname === "/old" ? Server.problem(410) : undefined);
 * assertEquals((await closed(() => new Response("ok"))(new Request("http://localhost/old"))).status, 410);
 * ```
 */
export function before(fn: (request: Request, context: Context) => unknown): Middleware {
  return (handler) =>
    around(
      handler,
      (request, call) => then(fn(request, call), (early) => responseIn(early) ?? proceed(handler, request, call)),
    );
}

/**
 * Calls `fn` with the handler's response, whose headers it may edit, and waits for it. If it gives a Response, that is
 * the answer. It is not called for a WebSocket's 101, which must go out as it is.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(() => Response.redirect("http://localhost/b"), Server.after(({ headers }) => headers.set("x-a", "1")));
 * assertEquals((await app(new Request("http://localhost/"))).headers.get("x-a"), "1");
 * ```
 */
export function after(fn: (response: Response, request: Request, context: Context) => unknown): Middleware {
  return (handler) =>
    around(handler, (request, call) =>
      then(handler(request, call), (given) => {
        if (checked(given).status === 101) return given;
        // Only an attempt shows whether headers are immutable.
        const response = edited(given, (headers) => headers.delete("x-penstock-probe"));
        return then(fn(response, request, call), (returned) => {
          const other = responseIn(returned) ?? response;
          if (other !== response && other.body !== response.body) drop(response);
          return other;
        });
      }));
}

/**
 * Makes middleware from a function, in which `next` asks the handler: with the request, or with another.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const quiet = Server.middleware(async (_request, _context, next) => {
 *   const response = await next();
 *   return response.status === 404 ? new Response(null, { status: 204 }) : response;
 * });
 * assertEquals((await quiet(Server.empty)(new Request("http://localhost/"))).status, 204);
 * ```
 */
export function middleware(
  fn: (
    request: Request,
    context: Context,
    next: (request?: Request) => Promise<Response>,
  ) => Response | Promise<Response>,
): Middleware {
  return (handler) => {
    const inner = app((request, call) => proceed(handler, request, call));
    return around(
      handler,
      (request, call) => fn(request, call, async (other = request) => await then(inner(other, call), checked)),
    );
  };
}

/** A refusal that is wrapped in an Either, as an awaited IO's is, must not be taken for consent. */
function responseIn(returned: unknown): Response | undefined {
  if (returned instanceof Response) return returned;
  if (!/^(Left|Right|Some)$/.test(String(tagOf(returned)))) return undefined;
  throw new TypeError("Cannot go on with the request: a hook gave an Either or an Option. Give a Response, or nothing");
}
