import { tooLarge } from "../either/_decode/mod.ts";
import type { TooLargeError } from "../either/mod.ts";
import { now } from "../function/_time/mod.ts";
import { pipe } from "../function/mod.ts";
import { type Bytes, describeSize } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { Exchange } from "./_exchange.ts";
import { statusFailure } from "./_failure.ts";
import { cannot, prepare, type Prepared, subjectOf } from "./_prepare.ts";
import { politely } from "./_wire/mod.ts";
import { type Client, client as makeClient, type DebugEvent, type ReadOptions } from "./client.ts";
import type { HttpError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"];

/** A response whose body has been read, and the request that it answers. */
export interface Reply {
  readonly request: Prepared;
  readonly response: Response;
  /** The response's headers, without those of a coding that was undone here. */
  readonly headers: Headers;
  readonly url: URL;
  readonly body: Bytes;
}

/** The client of a reader. */
export function clientOf({ client }: ReadOptions): Client {
  return client ?? makeClient();
}

/**
 * Sends a request, with the client's timeout and retries, and reads its whole body. A status outside 2xx is a failure,
 * unless `anyStatus` is set.
 */
export function perform(
  self: HttpRequest,
  client: Client,
  { accept, anyStatus }: { accept?: string; anyStatus?: boolean } = {},
): IO.IO<HttpError, Reply> {
  return IO.suspend(() => {
    const prepared = prepare(self, client, accept);
    if (prepared._tag === "Left") return IO.fail(prepared.left);
    const request = prepared.right;
    let last: Reply;
    let count = 0;

    const read = (exchange: Exchange): IO.IO<HttpError, Reply> =>
      pipe(
        exchange.open(),
        IO.flatMap((response) =>
          pipe(
            exchange.succeeded || anyStatus ? exchange.readAll(client.maxBytes) : exchange.readStart(),
            IO.flatMap((body) => {
              if (!body) return IO.fail(bodyTooLarge(request, client.maxBytes));
              last = { request, response, headers: exchange.headers, url: exchange.url, body };
              return exchange.succeeded ? IO.succeed(last) : IO.fail(statusFailure(request, response, body));
            }),
          )
        ),
      );

    const attempt: IO.IO<HttpError, Reply> = IO.bracket(
      IO.sync(() => new Exchange(request, client, anyStatus)),
      (exchange) => reported(inTime(read(exchange), request, client), exchange, request, client, ++count),
      (exchange) => exchange.close(),
    );
    const retried = pipe(attempt, IO.retry(retryOptions(request, client)));
    return anyStatus ? pipe(retried, IO.catchTag("StatusError", () => IO.succeed(last))) : retried;
  });
}

/** Limits work on a request to the client's timeout. */
export function inTime<A>(
  io: IO.IO<HttpError, A>,
  request: Prepared,
  { timeout: ms }: Client,
  what = "the response did not come within",
): IO.IO<HttpError, A> {
  if (ms === Infinity) return io;
  const explained = () => {
    const why = `${what} ${ms} ms. To wait longer, raise the client's timeout`;
    return IO.fail(new IO.TimeoutError(`${cannot(subjectOf(request))}: ${why}`, { ms }));
  };
  return pipe(io, IO.timeout(ms), IO.catchTag("TimeoutError", explained));
}

/** Tells the client's `debug` how an attempt ended. */
export function reported<A>(
  io: IO.IO<HttpError, A>,
  exchange: Exchange,
  request: Prepared,
  { debug }: Client,
  attempt: number,
): IO.IO<HttpError, A> {
  if (!debug) return io;
  return IO.suspend(() => {
    const start = now();
    const tell = (error?: string): void => {
      const ms = now() - start;
      (debug === true ? print : debug)({
        ...subjectOf(request),
        attempt,
        ms,
        status: exchange.response?.status,
        error,
      });
    };
    return pipe(io, IO.tap(() => tell()), IO.tapError(({ message }) => tell(message)));
  });
}

function print({ method, url, attempt, ms, status, error }: DebugEvent): void {
  console.error("%s", `${error ?? `${method} ${url}: ${status}`} (attempt ${attempt}, ${Math.round(ms)} ms)`);
}

function bodyTooLarge(request: Prepared, limit: number): TooLargeError {
  const why = `the body is larger than ${
    describeSize(limit)
  }. Stream it with Http.readStream, or raise the client's maxBytes`;
  return tooLarge(() => ({ own: cannot(subjectOf(request)) }), why, limit);
}

/** The client's retry options, within what is safe for this request. */
export function retryOptions(request: Prepared, client: Client): IO.RetryOptions<HttpError> {
  if (client.atMostOnce || !IDEMPOTENT.includes(request.method) || request.body instanceof ReadableStream) {
    return { times: 0 };
  }
  return politely(client.retry);
}
