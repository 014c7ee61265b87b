import { type Either, map } from "../either/mod.ts";
import { initOf, prepare, type Prepared } from "./_request/mod.ts";
import { client as makeClient, type ReadOptions } from "./client.ts";
import type { RequestError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

/**
 * Builds the platform's `Request`, with the client's `baseUrl` and headers, for code that sends it by itself. It runs
 * nothing, so the request does not have the client's `auth`.
 *
 * @example
 * ```ts
 * import { Either, Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ baseUrl: "https://example.com/v1" });
 * assertEquals(Either.getOrThrow(Http.toRequest(Http.get("users"), { client })).url, "https://example.com/v1/users");
 * ```
 */
export function toRequest(request: HttpRequest, options: ReadOptions = {}): Either<RequestError, Request> {
  const { client = makeClient() } = options;
  return map((prepared: Prepared) =>
    new Request(prepared.url.href, { ...initOf(prepared), redirect: client.redirect })
  )(
    prepare(request, client),
  );
}
