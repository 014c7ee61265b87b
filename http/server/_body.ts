import { type Bytes, readUpTo } from "../../io/_text/mod.ts";
import { hasArrived } from "../_wire/mod.ts";

export const BROKE_OFF = "The body broke off before its end";

/** The length that a request declares for its body, or `NaN`. */
export function declaredLength({ headers }: Request): number {
  // `has` would make Deno copy all the headers.
  return headers.get("transfer-encoding") !== null ? NaN : Number(headers.get("content-length") ?? NaN);
}

/** Reads all of a body, or stops soon after `limit` bytes, or rejects when the signal aborts. */
export function readBody(request: Request, limit: number, context: { readonly signal: AbortSignal }): Promise<Bytes> {
  // Most small bodies come with their headers. A stream and a signal would double the cost of such a request.
  return hasArrived(request) ? request.bytes() : readChunks(request, limit, context.signal);
}

async function readChunks({ body }: Request, limit: number, signal: AbortSignal): Promise<Bytes> {
  const reader = body?.getReader();
  // Not waited for: if the request was cloned, it settles only when the clone is cancelled too.
  const cancel = () => void reader?.cancel().catch(() => {});
  signal.addEventListener("abort", cancel);
  try {
    signal.throwIfAborted();
    const bytes = await readUpTo(limit, async () => (await reader?.read())?.value);
    signal.throwIfAborted();
    return bytes;
  } finally {
    signal.removeEventListener("abort", cancel);
    cancel();
  }
}
