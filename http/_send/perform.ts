import { tooLarge } from "../../either/_decode/mod.ts";
import type { TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { type Bytes, describeSize } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { cannot, prepare, type Prepared, subjectOf } from "../_request/mod.ts";
import { type Client, client as makeClient, type ReadOptions } from "../client.ts";
import type { HttpError } from "../errors.ts";
import type { HttpRequest } from "../request.ts";
import { attempts, reported } from "./attempts.ts";
import type { Exchange } from "./exchange.ts";
import { statusFailure } from "./failure.ts";

/** A response whose body has been read, and the request that it answers. */
export interface Reply {
  readonly request: Prepared;
  /** The request as it last went out, after redirects. */
  readonly sent: Prepared;
  readonly response: Response;
  /** The response's headers, without those of a coding that was undone here. */
  readonly headers: Headers;
  readonly body: Bytes;
}

/** The client of a reader. `deno run` checks no types, so it refuses what is often passed in place of the options. */
export function clientOf(options: ReadOptions): Client {
  if (options.client) return options.client;
  if ((options as Partial<HttpRequest>).query instanceof Map) {
    throw new TypeError("Cannot read the response: a reader takes options first. Write pipe(request, Http.readText())");
  }
  if (Object.isFrozen(options) && "timeout" in options && "maxBytes" in options) {
    throw new TypeError("Cannot read the response: a client goes inside the options. Write Http.readText({ client })");
  }
  return makeClient();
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
    return prepared._tag === "Left" ? IO.fail(prepared.left) : performPrepared(prepared.right, client, anyStatus);
  });
}

/** Works as {@link perform}, for one run. */
export function performPrepared(prepared: Prepared, client: Client, anyStatus = false): IO.IO<HttpError, Reply> {
  let last: Reply;
  function read(exchange: Exchange): IO.IO<HttpError, Reply> {
    function reply(body: Bytes): IO.IO<HttpError, Reply> {
      const { request, sent, headers } = exchange;
      last = { request, sent, response: exchange.response!, headers, body };
      return exchange.succeeded ? IO.succeed(last) : IO.fail(statusFailure(exchange, last.response, body));
    }
    return IO.flatMap((body: Bytes | undefined) => {
      if (body) return reply(body);
      if (exchange.succeeded || anyStatus) return IO.fail(bodyTooLarge(prepared, client.maxBytes));
      return IO.flatMap(reply)(exchange.readStart());
    })(exchange.openAndRead(anyStatus));
  }

  const attempt = (exchange: Exchange) => pipe(reported(read(exchange), exchange), IO.onExit(() => exchange.close()));
  const replied = attempts(prepared, client, client.limit, attempt);
  return anyStatus ? pipe(replied, IO.catchTag("StatusError", () => IO.succeed(last))) : replied;
}

function bodyTooLarge(request: Prepared, limit: number): TooLargeError {
  const why = `the body is larger than ${
    describeSize(limit)
  }. Stream it with Http.readStream, or raise the client's maxBytes`;
  return tooLarge(() => ({ own: cannot(subjectOf(request)) }), why, limit);
}
