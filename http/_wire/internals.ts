// What only Deno's internals tell of a body. Where they differ, they tell nothing, and the slower way is taken.

/** Whether a stream is a body in memory, or one that `Deno.serve` is receiving, which ends with its own connection. */
export function isBodyOfRequest(stream: ReadableStream): boolean {
  if (!("Deno" in globalThis)) return false;
  const backing = hidden<{ rid: number }>(stream, "[[resourceBacking]]");
  if (!backing) {
    return typeof hidden<{ body?: { length?: unknown } }>(new Response(stream), "response")?.body?.length === "number";
  }
  const internal = hidden<{ core?: { resources?(): Record<number, string> } }>(Deno, "Deno.internal");
  return internal?.core?.resources?.()[backing.rid] === "requestBody";
}

let innerRequest: symbol | undefined;

/** Uses up the body of a request and gives it, if all of it has come. That takes no stream, no promise and no wait. */
export function takeArrivedBody(request: Request): Uint8Array | undefined {
  innerRequest ??= "Deno" in globalThis ? keyOf(request, "request") : undefined;
  const held = innerRequest && Reflect.get(request, innerRequest)?.body?.streamOrStatic;
  if (!(held?.body instanceof Uint8Array) || held.consumed !== false) return undefined;
  held.consumed = true;
  return held.body;
}

function hidden<A>(holder: object, name: string): A | undefined {
  const key = keyOf(holder, name);
  return key && Reflect.get(holder, key);
}

function keyOf(holder: object, name: string): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find(({ description }) => description === name);
}
