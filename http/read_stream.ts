import type { DecodeError, TooLargeError } from "../either/mod.ts";
import { produce } from "../io/stream/_plan/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { clientOf, streamBody } from "./_send/mod.ts";
import type { ReadOptions } from "./client.ts";
import type { HttpError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

/**
 * Streams the body of a 2xx response, of any size: `maxBytes` does not apply. The client's timeout is for the headers,
 * and then for each read. The request is retried only until the headers have come, so no byte is ever repeated.
 * Stopping early closes the connection.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response("one\ntwo\n") });
 * const lines = pipe(Http.get("https://example.com/log"), Http.readStream({ client }), Stream.lines(), Stream.collect);
 * assertEquals(await lines, Either.right(["one", "two"]));
 * ```
 */
export function readStream(
  options: ReadOptions = {},
): (self: HttpRequest) => Stream<Exclude<HttpError, TooLargeError | DecodeError>, Uint8Array<ArrayBuffer>> {
  const client = clientOf(options);
  return (self) =>
    produce((outlet) => streamBody(self, client, { take: (chunk) => chunk ? outlet.push(chunk) : outlet.end() }));
}
