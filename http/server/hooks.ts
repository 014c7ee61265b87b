import { checked, drop, edited, then } from "./_answer.ts";
import { around } from "./_call.ts";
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
      (request, call) => then(fn(request, call), (early) => early instanceof Response ? early : handler(request, call)),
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
        return then(fn(response, request, call), (other) => {
          if (!(other instanceof Response) || other === response) return response;
          if (other.body !== response.body) drop(response);
          return other;
        });
      }));
}
