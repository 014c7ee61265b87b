/**
 * What a handler is told besides the request. Pass it on as it is: its parts are made only when they are read, so a
 * spread leaves them behind, and does not compile as a Context.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const hello: Server.Handler<{ name: string }> = (_, { params, url }) => new Response(params.name + url.search);
 * const app = Server.router({ "GET /hello/:name": hello });
 * assertEquals(await (await app(new Request("http://localhost/hello/Ada?x"))).text(), "Ada?x");
 * ```
 */
export abstract class Context<P = Readonly<Record<string, string | undefined>>> {
  /** The route's parameters, decoded. */
  abstract readonly params: P;
  /** The URL that the router sees: without `.` and `..`, and with no escape that a path does not need. */
  abstract get url(): URL;
  /** Aborts at a timeout, when `serve` gives up waiting, and under `cancelOnDisconnect` when the client leaves. */
  abstract get signal(): AbortSignal;
  /** The peer's address, if the request came from a socket. Behind a proxy it is the proxy's. */
  abstract get remoteAddr(): Deno.Addr | undefined;
  /** The request's id, under `withRequestId`. */
  declare readonly requestId?: string | undefined;
}

/** What `Deno.serve` gives a handler as its second argument. */
export interface ServerInfo {
  /** The peer's address. */
  readonly remoteAddr: Deno.Addr;
  /** Settles when the response has been sent. */
  readonly completed: Promise<void>;
}

/** A function that answers requests. `P` is the parameters that it needs of its route. */
export type Handler<P = unknown> = (request: Request, context: Context<P>) => Response | Promise<Response>;

/** A handler that makes its own context, so that it works in `Deno.serve`, in `deno serve` and as a `transport`. */
export type App<P = unknown> = (request: Request, context?: Context<P> | ServerInfo) => Response | Promise<Response>;

/** A function from handler to handler. In a `pipe`, the last one sees the request first. */
export type Middleware = <P = unknown>(handler: Handler<P>) => App<P>;
