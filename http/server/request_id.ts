import { then, withId } from "./_answer.ts";
import { aroundAll } from "./_call.ts";
import type { Middleware } from "./handler.ts";

const USABLE_ID = /^[\w-]{8,64}$/;

/**
 * Gives each request an id: its `X-Request-Id` if that is 8 to 64 letters, digits, `_` or `-`, and otherwise a new one.
 * It is the `requestId` of the context and of log events, is in the default log line and the default report of a 5xx,
 * and goes back on the response. Put it last in the pipe. A client can choose its id, so trust it for nothing else.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe((_: Request, { requestId }: Server.Context<unknown>) => new Response(requestId), Server.withRequestId());
 * const response = await app(new Request("http://localhost/"));
 * assertEquals(response.headers.get("x-request-id"), await response.text());
 * ```
 */
export function withRequestId(): Middleware {
  return (handler) =>
    aroundAll(handler, (request, call, next) => {
      const given = request.headers.get("x-request-id") ?? "";
      call.state.requestId ??= USABLE_ID.test(given) ? given : crypto.randomUUID();
      return then(next(request, call), (response) => withId(response, call));
    });
}
