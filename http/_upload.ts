// A stream as a request's body. `fetch` goes on reading one after its response has come, and a pipe ends that. But a pipe
// hides the length that Deno knows of another request's body, and some servers refuse a body that has none.

/** Deno does not lock a stream that it reads by itself. */
const sent: WeakSet<ReadableStream> = /* @__PURE__ */ new WeakSet();

/** Whether a stream has been read, or is being read. */
export function isSpent(stream: ReadableStream): boolean {
  try {
    new Response(stream);
    return sent.has(stream);
  } catch {
    return true;
  }
}

/** What to send in place of a stream, so that the upload ends when the signal aborts. */
export function upload(stream: ReadableStream, signal: AbortSignal, isForFetch: boolean): ReadableStream {
  if (!isForFetch || !isBodyOfRequest(stream)) return stream.pipeThrough(new TransformStream(), { signal });
  sent.add(stream);
  return stream;
}

/**
 * Whether a stream is a body in memory, or one that `Deno.serve` is receiving, which ends with its own connection. Only
 * Deno's internals tell. Where they differ, the stream is piped as any other.
 */
function isBodyOfRequest(stream: ReadableStream): boolean {
  if (!("Deno" in globalThis)) return false;
  const backing = hidden<{ rid: number }>(stream, "[[resourceBacking]]");
  if (!backing) {
    return typeof hidden<{ body?: { length?: unknown } }>(new Response(stream), "response")?.body?.length === "number";
  }
  const internal = hidden<{ core?: { resources?(): Record<number, string> } }>(Deno, "Deno.internal");
  return internal?.core?.resources?.()[backing.rid] === "requestBody";
}

function hidden<A>(holder: object, name: string): A | undefined {
  const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === name);
  return key && Reflect.get(holder, key);
}
