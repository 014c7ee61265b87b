import { oneLine } from "../../either/_message/mod.ts";
import { now } from "../../function/_time/mod.ts";
import { attempt, notify } from "./_answer.ts";
import { aroundAll } from "./_call.ts";
import type { Middleware } from "./handler.ts";

/** The start or the end of a request. The two events of one request have the same `id`. */
export type LogEvent =
  & {
    readonly id: number;
    readonly method: string;
    /** The path, still escaped. */
    readonly path: string;
    /** The query with its `?`, or nothing. It may hold secrets. */
    readonly search: string;
    /** The request's id, once it has passed `withRequestId`. */
    readonly requestId?: string;
  }
  & ({ readonly type: "start" } | {
    readonly type: "end";
    /** The response's status, or 500 if the handler threw. */
    readonly status: number;
    /** The milliseconds until the response was ready, without the sending of its body. */
    readonly ms: number;
  });

/**
 * Tells `log` of the start and the end of each request. The default prints one line at the end, with no query.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const events: Server.LogEvent[] = [];
 * const app = pipe(() => new Response("ok"), Server.withLogging((event) => events.push(event)));
 * await app(new Request("http://localhost/a?b"));
 * assertEquals(events.map(({ type, path }) => `${type} ${path}`), ["start /a", "end /a"]);
 * ```
 */
export function withLogging(log: (event: LogEvent) => unknown = print): Middleware {
  let count = 0;
  return (handler) =>
    aroundAll(handler, (request, call, next) => {
      const { path, href } = call.state;
      const query = href.indexOf("?");
      const subject = { id: ++count, method: request.method, path, search: query < 0 ? "" : href.slice(query) };
      const start = now();
      const tell = (event: LogEvent) => notify(log, call.requestId ? { ...event, requestId: call.requestId } : event);
      const end = (status = 500) => tell({ type: "end", ...subject, status, ms: now() - start });
      tell({ type: "start", ...subject });
      return attempt(() => next(request, call), (response) => {
        end(response?.status);
        return response;
      }, (thrown) => {
        end();
        throw thrown;
      });
    });
}

function print(event: LogEvent): void {
  if (event.type === "start") return;
  const { method, path, status, ms, requestId } = event;
  console.log("%s", oneLine(`${method} ${path} ${status} ${ms.toFixed(1)} ms${requestId ? ` ${requestId}` : ""}`));
}
