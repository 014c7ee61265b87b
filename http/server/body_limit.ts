import { checkCount } from "../../either/_message/mod.ts";
import { type Bytes, describeSize } from "../../io/_text/mod.ts";
import { proceed } from "./_answer.ts";
import { BROKE_OFF, declaredLength, readBody } from "./_body.ts";
import { around } from "./_call.ts";
import type { Middleware } from "./handler.ts";
import { problem } from "./problem.ts";

/**
 * Answers 413 to a body of more than `maxBytes`. One of unknown length is held in memory and counted before the handler
 * is called. To send such a request on, give `fetch` its `clone()`. `readJson` has a limit of its own.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(() => new Response("ok"), Server.withBodyLimit(3));
 * assertEquals((await app(new Request("http://localhost/", { method: "POST", body: "four" }))).status, 413);
 * ```
 */
export function withBodyLimit(maxBytes: number): Middleware {
  checkCount("maxBytes", maxBytes);
  const tooLarge = () => problem(413, { detail: `The body is larger than ${describeSize(maxBytes)}` });
  return (handler) =>
    around(handler, (request, call) => {
      const declared = declaredLength(request);
      if (declared > maxBytes) return tooLarge();
      // A server holds a body to its declared length.
      if ((declared >= 0 && call.state.server) || !request.body) return handler(request, call);
      return readBody(request, maxBytes, call).then(
        (bytes) => bytes.length > maxBytes ? tooLarge() : proceed(handler, refilled(request, bytes), call),
        () => problem(400, { detail: BROKE_OFF }),
      );
    });
}

/** Gives a request its body back. Reading a clone in its place would touch `request.signal`, which Deno warns of. */
function refilled(request: Request, body: Bytes): Request {
  const spare = new Request("http://localhost/", { method: "POST", headers: request.headers, body });
  const define = (name: string, get: () => unknown) =>
    Object.defineProperty(request, name, { get, configurable: true });
  for (const name of ["body", "bodyUsed"] as const) define(name, () => spare[name]);
  for (const name of ["arrayBuffer", "blob", "bytes", "formData", "json", "text"] as const) {
    define(name, () => () => spare[name]());
  }
  return define(
    "clone",
    () => () => new Request(request.url, { method: request.method, headers: request.headers, body }),
  );
}
