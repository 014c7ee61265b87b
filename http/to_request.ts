import { type Either, right } from "../either/mod.ts";
import { initOf, prepare } from "./_request/mod.ts";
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
  const prepared = prepare(request, client);
  if (prepared._tag === "Left") return prepared;
  return right(new Request(prepared.right.url.href, { ...initOf(prepared.right), redirect: client.redirect }));
}
