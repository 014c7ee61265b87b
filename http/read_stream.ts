import type { DecodeError, TooLargeError } from "../either/mod.ts";
import { pipe } from "../function/mod.ts";
import { done } from "../io/_kit/mod.ts";
import * as IO from "../io/mod.ts";
import { produce } from "../io/stream/_plan/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { Exchange } from "./_exchange.ts";
import { statusFailure } from "./_failure.ts";
import { clientOf, inTime, reported, retryOptions } from "./_perform.ts";
import { prepare, type Prepared } from "./_prepare.ts";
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
    produce<Uint8Array>((outlet) => {
      let exchange: Exchange | undefined;
      let read: IO.AnyIO | undefined;
      let count = 0;
      const store = (chunk: Uint8Array | undefined) => chunk ? outlet.push(chunk) : outlet.end();
      const close = IO.suspend(() => {
        const open = exchange;
        exchange = undefined;
        const closing = open?.close();
        return closing ? IO.promise(() => closing) : done;
      }) as IO.IO<never, unknown>;

      const attempt = (request: Prepared): IO.IO<HttpError, unknown> =>
        pipe(
          IO.uncancellable(close),
          IO.flatMap(() => {
            const current = exchange = new Exchange(request, client);
            const opened = pipe(
              current.open(),
              IO.flatMap((response) => {
                if (!current.succeeded) {
                  return pipe(
                    current.readStart(),
                    IO.flatMap((body) => IO.fail(statusFailure(request, response, body))),
                  );
                }
                read = inTime(current.nextChunk(store), request, client, "the body stalled for");
                return done;
              }),
            );
            const failed = IO.tapError(() => {
              read = undefined;
              return IO.uncancellable(close);
            });
            return failed(reported(inTime(opened, request, client), current, request, client, ++count));
          }),
        );

      return {
        fill: () =>
          read ??
            pipe(
              IO.fromEither(prepare(self, client)),
              IO.flatMap((request) => pipe(attempt(request), IO.retry(retryOptions(request, client)))),
            ),
        close: () => close,
      };
    });
}
