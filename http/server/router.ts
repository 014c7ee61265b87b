import { type Answer, app, Call, NO_PARAMS, preflightMethod, takesPreflights } from "./_call.ts";
import { type Route, Routes } from "./_routes.ts";
import { noRoute } from "./_unrouted.ts";
import type { App, Handler } from "./handler.ts";
import { problem } from "./problem.ts";

/** A client can make up any other, and so any number of names for spans. */
const KNOWN_METHOD = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|QUERY)$/;

/** @internal */
export type NamesIn<Pattern> = Pattern extends `${string}/${infer Rest}` ?
    | (Rest extends `${":" | "*"}${infer Name}` ? Name extends `${infer First}/${string}` ? First : Name : never)
    | NamesIn<Rest>
  : never;

/** The parameters of a route's pattern. */
export type ParamsOf<Pattern> = { readonly [Name in NamesIn<Pattern>]: string };

/**
 * Makes a handler from routes such as `"GET /users/:id"`. `:name` takes one segment, and a final `*name` the rest of the
 * path. A pattern with no method takes all, and GET serves HEAD too. A literal segment wins over a parameter, whatever
 * the order. An unknown path is a 404, and an unknown method a 405.
 *
 * A final slash counts, and a 405 has `Allow`. A bad `Host`, or a bad `%` escape in the path, is a 400 before any
 * handler is called.
 *
 * With telemetry on, the route goes on the server's span. Under a bare `Deno.serve`, a span that is started around the
 * router with OpenTelemetry's own API gets it instead: use `serve` there.
 *
 * @throws {TypeError} If a pattern is malformed, or two take the same requests.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = Server.router({ "GET /users/:id": (_, { params }) => Response.json({ id: params.id }) });
 * assertEquals(await (await app(new Request("http://localhost/users/7"))).json(), { id: "7" });
 * ```
 */
export function router<Patterns extends string>(routes: { readonly [P in Patterns]: Handler<ParamsOf<P>> }): App {
  const tree = new Routes();
  for (const [pattern, handler] of Object.entries<Handler<never>>(routes)) tree.add(pattern, handler);

  /** A route that has its own `withCors` answers the preflights for itself. */
  function preflighted(request: Request, segments: string[]): Route | undefined {
    const method = preflightMethod(request);
    const route = method === null ? undefined : tree.find(method, segments);
    return route && takesPreflights.has(route.handler) ? route : undefined;
  }

  return app((request, { state, scope, params: outer }) => {
    const segments = state.path.split("/");
    const route = preflighted(request, segments) ?? tree.find(request.method, segments);
    if (!route) {
      const allowed = new Set<string>();
      tree.find(request.method, segments, allowed);
      return noRoute(allowed);
    }
    const params: Record<string, string> = outer === NO_PARAMS ? {} : { ...outer as object };
    for (const [name, index, isRest] of route.params) {
      const text = isRest ? segments.slice(index).join("/") : segments[index]!;
      // Decoded, it would be another path than the one that a check on the URL has seen.
      if (isRest && /%2F|%5C/.test(text)) return problem(400, { detail: "The path has an escaped slash" });
      params[name] = text.includes("%") ? decodeURIComponent(text) : text;
    }
    const call = new Call(state, scope, params);
    return state.traced ? namingSpan(state.traced, route, request, call) : route.handler(request, call);
  });
}

/** Routers may nest, and an attribute must be set once. So the outermost sets the route of the innermost, at the end. */
function namingSpan(traced: NonNullable<Call["state"]["traced"]>, route: Route, request: Request, call: Call): Answer {
  const isOutermost = traced.route === undefined;
  const method = KNOWN_METHOD.test(request.method) ? request.method : "HTTP";
  traced.route = route.path;
  function name(): void {
    if (!isOutermost) return;
    traced.span.setAttribute("http.route", traced.route!);
    traced.span.updateName(`${method} ${traced.route}`);
  }
  let answer: Answer | undefined;
  try {
    answer = route.handler(request, call);
    return answer instanceof Promise ? answer.finally(name) : answer;
  } finally {
    if (!(answer instanceof Promise)) name();
  }
}
