// What only Deno's internals tell of a body. Where they differ, they tell nothing, and the slower way is taken.

import { isDeno } from "../../_internal/mod.ts";

/** Whether a stream is a body in memory, or one that `Deno.serve` is receiving, which ends with its own connection. */
export function isBodyOfRequest(stream: ReadableStream): boolean {
  if (!isDeno()) return false;
  const backing = hidden<{ rid: number }>(stream, "[[resourceBacking]]");
  if (!backing) {
    return typeof hidden<{ body?: { length?: unknown } }>(new Response(stream), "response")?.body?.length === "number";
  }
  const internal = hidden<{ core?: { resources?(): Record<number, string> } }>(Deno, "Deno.internal");
  return internal?.core?.resources?.()[backing.rid] === "requestBody";
}

/** Whether all of a request's body is in memory, so that reading it can neither stall nor go on without end. */
export function hasArrived(request: Request): boolean {
  type Inner = { body?: { streamOrStatic?: { body?: unknown } } };
  return hidden<Inner>(request, "request")?.body?.streamOrStatic?.body instanceof Uint8Array;
}

function hidden<A>(holder: object, name: string): A | undefined {
  const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === name);
  return key && Reflect.get(holder, key);
}
