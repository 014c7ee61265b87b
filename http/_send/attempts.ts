// The attempts at a request, from the outside in: its retries, its token, and its limit.

import { now } from "../../function/_time/mod.ts";
import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { Login } from "../_auth/mod.ts";
import { type Prepared, refuse, subjectOf, withAuthorization } from "../_request/mod.ts";
import { withRetryDefaults } from "../_wire/mod.ts";
import type { Client, DebugEvent } from "../client.ts";
import type { HttpError } from "../errors.ts";
import { Exchange } from "./exchange.ts";

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"];

/** Makes one attempt. It must see that the exchange is closed. */
type Attempt<A> = (exchange: Exchange) => IO.IO<HttpError, A>;

/** Makes attempts, each inside `limit`, until one succeeds or none may follow. */
export function attempts<A extends object>(
  request: Prepared,
  client: Client,
  limit: IO.Semaphore | undefined,
  attempt: Attempt<A>,
): IO.IO<HttpError, A> {
  let count = 0;
  let latest: Exchange;
  const once = (request: Prepared) => IO.suspend(() => attempt(latest = new Exchange(request, client, ++count)));
  const canRepeat = !client.atMostOnce && !(request.body instanceof ReadableStream);
  const retried = (io: IO.IO<HttpError, A>) =>
    canRepeat && IDEMPOTENT.includes(request.method) ? retryOf(client)(io) : io;
  if (!request.needsAuth) return retried(limit ? limit(once(request)) : once(request));

  const login = Login.of(client.auth!, client.timeout);
  const precedence = client.limit && login.precedenceIn(client.limit);
  const givePlaceUp = () => precedence?.release(request);
  let isResent = false;
  // The token is waited for outside the limit, which `auth` may need too.
  const signed: IO.IO<HttpError, A> = pipe(
    login.token,
    IO.mapError(({ why, cause }) => refuse(subjectOf(request), `the client's auth ${why}`, cause)),
    IO.flatMap((token) => {
      const authorized = withAuthorization(request, token.value);
      if (authorized._tag === "Left") {
        login.refuse(token);
        return IO.fail(authorized.left);
      }
      // A refusal is noted inside the limit, so that the next in line does not go out with the same token.
      function noteRefusal(error: HttpError): void {
        if (!isRefusal(error) || isResent) return;
        precedence?.claim(request);
        login.refuse(token);
      }
      const sent = pipe(IO.sync(givePlaceUp), IO.flatMap(() => once(authorized.right)), IO.tapError(noteRefusal));
      return pipe(
        limit && precedence
          ? pipe(precedence.turnOf(request), IO.flatMap(() => login.unlessRefused(token, limit, sent)))
          : sent,
        IO.catchIf(isRefusal, (error) => {
          // If a redirect has changed the method, the server has acted on the request.
          if (isResent || !canRepeat || latest.sent.method !== request.method) return IO.fail(error);
          isResent = true;
          return IO.succeed(undefined);
        }),
        IO.flatMap((result) => result ? IO.succeed(result) : signed),
      );
    }),
  );
  const isRefusal = (error: HttpError) => error._tag === "StatusError" && error.status === 401 && latest.sent.needsAuth;
  return retried(pipe(signed, IO.onExit(givePlaceUp)));
}

type Retry = <A>(self: IO.IO<HttpError, A>) => IO.IO<HttpError, A>;
let usualRetry: Retry | undefined;

function retryOf({ retry }: Client): Retry {
  return retry ? IO.retry(withRetryDefaults(retry)) : usualRetry ??= IO.retry(withRetryDefaults());
}

/** Tells the client's `debug` how an attempt ended. */
export function reported<A>(io: IO.IO<HttpError, A>, exchange: Exchange): IO.IO<HttpError, A> {
  const { request, client: { debug }, attempt } = exchange;
  if (!debug) return io;
  const report = debug === true ? print : debug;
  return IO.suspend(() => {
    const start = now();
    const tell = (error?: string): void => {
      const ms = now() - start;
      report({ ...subjectOf(request), attempt, ms, status: exchange.response?.status, error });
    };
    return pipe(io, IO.tap(() => tell()), IO.tapError(({ message }) => tell(message)));
  });
}

function print({ method, url, attempt, ms, status, error }: DebugEvent): void {
  console.error("%s", `${error ?? `${method} ${url}: ${status}`} (attempt ${attempt}, ${Math.round(ms)} ms)`);
}
