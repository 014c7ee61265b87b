// The context of a request, and what makes a function of it into a plain handler.

import { serverSpan, type Span } from "../../io/_kit/mod.ts";
import { CancelScope } from "./_cancel_scope.ts";
import { RequestTarget } from "./_target.ts";
import type { App, Context, Handler, ServerInfo } from "./handler.ts";
import { problem } from "./problem.ts";

/** What all layers know of one request. */
export class RequestState extends RequestTarget {
  /** Set by `withCors`, for an answer that a layer outside it has to make. */
  addCors: ((headers: Headers) => void) | undefined;

  /** Set by `recover` and `handle`, for the layers inside them that have none of their own. */
  onError: ((error: unknown) => unknown) | undefined;

  /** If spans are recorded: the one that the server has made for the request, and the innermost route so far. */
  traced: { readonly span: Span; route?: string } | undefined;

  /** Set by `withAuth`, for a 401 that a layer inside it gives. */
  challenge: string | undefined;

  /** Set by `withRequestId`. */
  requestId: string | undefined;

  constructor(
    readonly request: Request,
    readonly server: Pick<Context, "remoteAddr"> | undefined,
    href: string = request.url,
  ) {
    super(href, href === request.url ? request.headers.get("host") : null);
    const span = server && serverSpan();
    this.traced = span && { span };
  }
}

/** A Context. It has the type that every Context type accepts. */
export class Call implements Context<never> {
  readonly params: never;

  constructor(readonly state: RequestState, readonly scope: CancelScope, params: object) {
    this.params = params as never;
  }

  get url(): URL {
    return this.state.url;
  }

  get signal(): AbortSignal {
    return this.scope.signal;
  }

  get remoteAddr(): Deno.Addr | undefined {
    return this.state.server?.remoteAddr;
  }

  get requestId(): string | undefined {
    return this.state.requestId;
  }
}

export type Answer = Response | Promise<Response>;
type Layer = (request: Request, call: Call) => Answer;

/** The parameters outside any route. */
export const NO_PARAMS = /* @__PURE__ */ Object.freeze({});

/** The context for whatever a handler was given as its second argument. */
export function callOf(request: Request, given: Context<unknown> | ServerInfo | undefined): Call {
  if (given instanceof Call) {
    const { state, scope, params } = given;
    if (state.request === request) return given;
    const { traced, onError, requestId } = state;
    const next = Object.assign(new RequestState(request, state.server), { traced, onError, requestId });
    return new Call(next, scope, params);
  }
  if (!(given && "params" in given)) return new Call(new RequestState(request, given), new CancelScope(), NO_PARAMS);
  // A context that a test or a middleware made by hand.
  const state = new RequestState(request, given, given.url.href);
  state.requestId = given.requestId;
  return new Call(state, new CancelScope(CancelScope.of(given.signal)), given.params as object);
}

/** The handlers that never let a bad URL or Host reach a user's function. */
const ours: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/**
 * Makes a plain handler, which answers a bad URL or Host itself. If `inner` would do so too, it is left to that, since
 * it may log the answer or add CORS headers.
 */
export function app(layer: Layer, inner?: Handler<never>): App<unknown> {
  const refuse: Layer = inner && ours.has(inner) ? inner : (_, { state }) => problem(400, { detail: state.fault });
  const made: App<unknown> = (request, given) => {
    const call = callOf(request, given);
    return (call.state.fault ? refuse : layer)(request, call);
  };
  ours.add(made);
  return made;
}

/** The method that a CORS preflight asks about, or `null` if the request is not a preflight. */
export function preflightMethod(request: Request): string | null {
  if (request.method !== "OPTIONS" || !request.headers.has("origin")) return null;
  return request.headers.get("access-control-request-method");
}

/** The handlers that have `withCors` in them. The router hands them the preflights for their routes. */
export const takesPreflights: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** Makes a plain handler of a layer around `inner`. */
export function around(inner: Handler<never>, layer: Layer): App<unknown> {
  return standIn(inner, app(layer, inner));
}

/** Works as {@link around} for a layer that must see the answer to a bad request too. It calls `next` for `inner`. */
export function aroundAll(
  inner: Handler<never>,
  layer: (request: Request, call: Call, next: Layer) => Answer,
): App<unknown> {
  const next = ours.has(inner) ? inner : app(inner);
  return standIn(inner, (request, given) => layer(request, callOf(request, given), next));
}

function standIn(inner: Handler<never>, outer: App<unknown>): App<unknown> {
  if (inner instanceof Request) {
    throw new TypeError("Cannot answer the request: a middleware lacks its parentheses. Write Server.recover()");
  }
  if (typeof inner !== "function") throw new TypeError(`A handler must be a function, but this is ${typeof inner}`);
  if (takesPreflights.has(inner)) takesPreflights.add(outer);
  ours.add(outer);
  return outer;
}
