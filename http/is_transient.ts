import { mayPass } from "./_wire/mod.ts";
import type { HttpError } from "./errors.ts";

/**
 * Tells whether a failure is one that the client would retry: a `NetworkError`, a `TimeoutError`, or the status 408, 429,
 * 500, 502, 503 or 504, unless its `Retry-After` is above 60 s. It takes any failure, and does not look at the method.
 *
 * @example
 * ```ts
 * import { Either, Http, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const statuses = [503, 201];
 * const client = Http.client({ transport: () => new Response("saved", { status: statuses.shift() }) });
 * const save = pipe(Http.post("https://example.com/notes"), Http.readText({ client }));
 * assertEquals(await pipe(save, IO.retry({ while: Http.isTransient })), Either.right("saved"));
 * ```
 */
export function isTransient(error: unknown): boolean {
  return error instanceof Error && mayPass(error as HttpError);
}
