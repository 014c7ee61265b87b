// A stream as a request's body. `fetch` goes on reading one after its response has come, and a pipe ends that. But a pipe
// hides the length that Deno knows of another request's body, and some servers refuse a body that has none.

import { isBodyOfRequest } from "../_wire/mod.ts";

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
