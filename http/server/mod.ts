/**
 * Services on `Deno.serve`: a router, middleware, and handlers whose every failure is mapped to a response.
 *
 * @module
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const routes = Server.router({
 *   "GET /hello/:name": Server.handle((_, { params }) => IO.succeed(new Response(`Hello, ${params.name}`))),
 * });
 * const app = pipe(routes, Server.withTimeout(5_000), Server.recover());
 *
 * // To serve it until Ctrl-C: await IO.main(Server.serve(app, { port: 8000 }));
 * assertEquals(await (await app(new Request("http://localhost/hello/Ada"))).text(), "Hello, Ada");
 * ```
 */

export { type AuthCheck, type AuthOptions, bearerToken, withAuth } from "./auth.ts";
export { withBodyLimit } from "./body_limit.ts";
export { cancelOnDisconnect, withTimeout } from "./cancel.ts";
export { type CorsOptions, withCors } from "./cors.ts";
export { events, type EventsOptions, type SentEvent } from "./events.ts";
export { empty, firstOf, negotiate } from "./first_of.ts";
export { type ErrorResponse, handle, type HandleOptions } from "./handle.ts";
export type { App, Context, Handler, Middleware, ServerInfo } from "./handler.ts";
export { after, before, middleware } from "./hooks.ts";
export { type LogEvent, withLogging } from "./logging.ts";
export { problem, type ProblemOptions } from "./problem.ts";
export { readBytes, type ReadBytesOptions } from "./read_bytes.ts";
export { readForm, type ReadFormOptions } from "./read_form.ts";
export { readJson, type ReadJsonOptions } from "./read_json.ts";
export { readQuery, type ReadQueryOptions } from "./read_query.ts";
export { recover, type RecoverOptions } from "./recover.ts";
export { withRequestId } from "./request_id.ts";
export { type ParamsOf, router } from "./router.ts";
export { ListenError, serve, type ServeOptions } from "./serve.ts";
