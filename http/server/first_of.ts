import { bestOffer, parseMimeType } from "../_wire/mod.ts";
import { edited, then, vary } from "./_answer.ts";
import { type Answer, app } from "./_call.ts";
import { noRoute, unrouted } from "./_unrouted.ts";
import type { App, Handler } from "./handler.ts";
import { problem } from "./problem.ts";

/** The handler with no routes. It answers 404, and `firstOf` goes on to the next, so a handler declines by calling it. */
export const empty: App = /* @__PURE__ */ app(() => noRoute(new Set()));

/**
 * Asks each handler in turn, until one has a route for the request. A 404 that a route itself gives is an answer.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = Server.firstOf(Server.router({ "GET /health": () => new Response("ok") }), () => new Response("page"));
 * assertEquals(await (await app(new Request("http://localhost/about"))).text(), "page");
 * ```
 */
export function firstOf<P = unknown>(...handlers: Handler<P>[]): App<P> {
  return app((request, call) => {
    const ask = (index: number, allowed: readonly string[], best?: Response): Answer => {
      const handler = handlers[index];
      if (!handler) return merged(best, new Set(allowed));
      return then(handler(request, call), (response) => {
        const methods = unrouted.get(response);
        if (!methods) return response;
        return ask(index + 1, [...allowed, ...methods], best && methods.size === 0 ? best : response);
      });
    };
    return ask(0, []);
  });
}

/** One refusal for all, with the headers that middleware added to the most telling of them. */
function merged(best: Response | undefined, allowed: Set<string>): Response {
  const response = noRoute(allowed);
  for (const [name, value] of best?.headers ?? []) {
    // Each cookie is a line of its own.
    if (name === "set-cookie") response.headers.append(name, value);
    else if (name !== "allow") response.headers.set(name, value);
  }
  return response;
}

/**
 * Chooses a handler by the media type that the request's `Accept` likes best, or answers 406. The first is the default.
 *
 * A parameter in `Accept`, such as `charset`, rules out only a type that has another value for it.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = Server.negotiate({ "application/json": () => Response.json([1]), "text/csv": () => new Response("1") });
 * const response = await app(new Request("http://localhost/", { headers: { accept: "text/*" } }));
 * assertEquals(await response.text(), "1");
 * ```
 */
export function negotiate<P = unknown>(handlers: Readonly<Record<string, Handler<P>>>): App<P> {
  const types = Object.keys(handlers);
  if (types.length === 0) throw new TypeError("Cannot negotiate: there is no media type to choose");
  const offers = types.map(parseMimeType);
  return app((request, call) => {
    const type = types[bestOffer(request.headers.get("accept"), offers)];
    const answer = type
      ? handlers[type]!(request, call)
      : problem(406, { detail: `Accept one of ${types.join(", ")}` });
    return then(answer, (response) => edited(response, (headers) => vary(headers, "Accept")));
  });
}
