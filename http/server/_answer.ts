import { isIO, isThenable } from "../../option/_shape/mod.ts";
import { honestHeaders } from "../_wire/mod.ts";
import type { Answer, Call } from "./_call.ts";
import type { Context, Handler } from "./handler.ts";
import { problem } from "./problem.ts";

/** Goes on at once with a value, or later with that of a promise. Most requests then cost no promise and no timer. */
export function then<A>(
  value: A | Promise<A>,
  onValue: (value: A) => Answer,
  onThrown?: (thrown: unknown) => Answer,
): Answer {
  if (value instanceof Promise) return value.then(onValue, onThrown);
  if (!isThenable(value)) return onValue(value);
  if (isIO(value)) {
    throw new TypeError("Cannot answer the request: a function returned an IO. Wrap it in Server.handle");
  }
  return Promise.resolve(value).then(onValue, onThrown);
}

/** Works as {@link then}, and hands `onThrown` a throw as it does a rejection. */
export function attempt<A>(
  start: () => A | Promise<A>,
  onValue: (value: A) => Answer,
  onThrown: (thrown: unknown) => Answer,
): Answer {
  let value: A | Promise<A>;
  try {
    value = start();
    if (isThenable(value)) return then(value, onValue, onThrown);
  } catch (thrown) {
    return onThrown(thrown);
  }
  return onValue(value as A);
}

/** Throws unless a handler's result is a Response. */
export function checked(response: unknown): Response {
  if (response instanceof Response) return response;
  throw new TypeError(`Cannot answer the request: the handler gave ${typeof response}, and not a Response`);
}

/** Edits a response's headers. Those of a redirect or a fetched response are immutable, so it is copied. */
export function edited(response: Response, edit: (headers: Headers) => void): Response {
  if (checked(response).status === 101) return response;
  try {
    edit(response.headers);
    return response;
  } catch {
    const { body, status, statusText } = response;
    const headers = honestHeaders(response);
    edit(headers);
    return new Response(body, { status, statusText, headers });
  }
}

/** Adds a name to `Vary`, unless it is there. */
export function vary(headers: Headers, name: string): void {
  const old = headers.get("vary");
  if (old === null) headers.set("vary", name);
  else if (!old.toLowerCase().split(/\s*,\s*/).some((each) => each === "*" || each === name.toLowerCase())) {
    headers.append("vary", name);
  }
}

/** Gives a 401 the `WWW-Authenticate` that RFC 9110 requires, unless it has one. */
export function challenged(response: Response, { state }: Call): Response {
  if (response.status !== 401 || response.headers.has("www-authenticate")) return response;
  return edited(response, (headers) => headers.set("www-authenticate", state.challenge ?? "Bearer"));
}

/** Lets go of a response that will not be sent. */
export function drop(response: Response | undefined): void {
  response?.body?.cancel().catch(() => {});
}

/** Deno closes the whole listener if an upgraded request gets anything but a 101. With one, just its socket fails. */
export function unlessUpgraded({ state: { request } }: Call, response: Response): Response {
  try {
    // Only an upgraded request is closed before its answer.
    if (response.status !== 101 && request.method === "GET") request.body;
    return response;
  } catch {
    return new Response(null, { status: 101 });
  }
}

/** Readies an answer that takes the place of one that a handler failed to give. */
export function inPlace(call: Call, response: Response): Response {
  const { addCors } = call.state;
  return unlessUpgraded(call, withId(addCors ? edited(response, addCors) : response, call));
}

/** Gives a response the id of its request, if that has one. */
export function withId(response: Response, { requestId }: Call): Response {
  return requestId ? edited(response, (headers) => headers.set("x-request-id", requestId)) : response;
}

/** Goes on to a handler after a wait, unless the request has been answered in its place meanwhile. */
export function proceed(handler: Handler<never>, request: Request, call: Call): Answer {
  return call.scope.cancelled ? problem(503) : handler(request, call);
}

/** Hands an error that cannot be a response to a callback, which must not be able to fail the request. */
export function report(error: unknown, onError: Call["state"]["onError"], { requestId }: Context<unknown>): void {
  if (onError) notify(onError, error);
  else if (requestId) console.error(`Request ${requestId}:`, error);
  else console.error(error);
}

/** Calls a callback that only watches. */
export function notify<A>(callback: (value: A) => unknown, value: A): void {
  try {
    const returned = callback(value);
    if (isThenable(returned)) returned.then(undefined, console.error);
  } catch (thrown) {
    console.error(thrown);
  }
}
