import type { DecodeError } from "../either/mod.ts";
import * as IO from "../io/mod.ts";
import { clientOf, perform, type Reply } from "./_send/mod.ts";
import { honestHeaders } from "./_wire/mod.ts";
import type { ReadOptions } from "./client.ts";
import type { HttpError, StatusError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

/**
 * Sends the request, and gives the response whatever its status. A status that is worth a retry is retried first. The
 * body is already in memory, so nothing stays open if it is never read.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response("gone", { status: 410 }) });
 * const response = Either.getOrThrow(await pipe(Http.get("https://example.com"), Http.send({ client })));
 * assertEquals([response.status, await response.text()], [410, "gone"]);
 * ```
 */
export function send(
  options: ReadOptions = {},
): (self: HttpRequest) => IO.IO<Exclude<HttpError, StatusError | DecodeError>, Response> {
  const client = clientOf(options);
  return (self) => IO.map(toResponse)(perform(self, client, { anyStatus: true })) as IO.IO<never, Response>;
}

function toResponse({ request, sent: { url }, response, headers: given, body }: Reply): Response {
  const { status, statusText } = response;
  const headers = given === response.headers ? honestHeaders(response, request.headers) : given;
  const bodiless = status === 204 || status === 205 || status === 304;
  // The constructor refuses statuses that a server can still send, such as 999.
  const copy = new Response(bodiless ? null : body, {
    status: status < 200 || status > 599 ? 500 : status,
    statusText,
    headers,
  });
  return Object.defineProperties(copy, {
    status: { value: status },
    url: { value: url.href },
    redirected: { value: url !== request.url },
  });
}
