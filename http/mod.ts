/**
 * An HTTP client on `fetch`, with timeouts, retries, limits and typed failures. A request is an immutable value, and a
 * reader turns it into an IO.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ baseUrl: "https://example.com", transport: () => Response.json([{ name: "Ada" }]) });
 * const users = pipe(Http.get("/users"), Http.query({ page: 1 }), Http.readJson({ client }));
 * assertEquals(await users, Either.right([{ name: "Ada" }]));
 * ```
 */

export { body, formBody, headers, jsonBody, query, textBody } from "./build.ts";
export type { HeaderValues, QueryValues, Scalar } from "./values.ts";
export {
  type Client,
  client,
  type ClientOptions,
  type DebugEvent,
  type ReadOptions,
  type Transport,
} from "./client.ts";
export { type HttpError, NetworkError, RequestError, StatusError } from "./errors.ts";
export { isTransient } from "./is_transient.ts";
export { decode, readBytes, readFull, readJson, readText } from "./read.ts";
export type { FullResponse, Reader, ReadJsonOptions, ReadTextOptions } from "./read.ts";
export { readEvents, type ReadEventsOptions, type ReceivedEvent } from "./read_events.ts";
export { type Page, readPages } from "./read_pages.ts";
export { readStream } from "./read_stream.ts";
export { deleteRequest as delete, get, head, type HttpRequest, patch, post, put, request } from "./request.ts";
export { send } from "./send.ts";
export { toRequest } from "./to_request.ts";
