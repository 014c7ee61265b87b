import { pipe } from "../../function/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import type { Producer } from "../../io/stream/_plan/mod.ts";
import { prepare } from "../_request/mod.ts";
import type { Client } from "../client.ts";
import type { HttpError } from "../errors.ts";
import type { HttpRequest } from "../request.ts";
import { attempts, reported } from "./attempts.ts";
import type { Exchange } from "./exchange.ts";
import { statusFailure, timedOut } from "./failure.ts";
import { Permit } from "./permit.ts";

/** What takes the body of a 2xx response, a chunk at a time. */
export interface BodyTaker {
  /** The `Accept` of the request, unless the caller set one. */
  readonly accept?: string;
  /** Whether the body may go on for ever, and so must not keep a place in the client's `limit`. */
  readonly isEndless?: boolean;
  /** Sees the response before its body. */
  check?(exchange: Exchange): IO.IO<HttpError, unknown>;
  /** Gets each chunk, and `undefined` at the end. */
  take(chunk: Uint8Array | undefined): void;
}

/** Sends a request at the first `fill`, and reads a chunk at each later one. */
export function streamBody(self: HttpRequest, client: Client, taker: BodyTaker): Producer {
  const permit = client.limit && !taker.isEndless ? new Permit(client.limit) : undefined;
  let open: Exchange | undefined;
  let read: IO.AnyIO | undefined;

  async function close(): Promise<void> {
    const closing = open?.close();
    open = read = undefined;
    await closing;
  }
  const closeAll = () => close().then(() => permit?.release());
  const holding: IO.Semaphore | undefined = permit &&
    ((io) => pipe(permit.take(), IO.flatMap(() => io), unlessSuccess(closeAll)));

  function take(chunk: Uint8Array | undefined): void {
    if (chunk) permit?.setReading(false);
    else permit?.release();
    taker.take(chunk);
  }

  function attempt(exchange: Exchange): IO.IO<HttpError, Exchange> {
    const { request } = open = exchange;
    const opened = IO.flatMap((response: Response): IO.IO<HttpError, unknown> =>
      exchange.succeeded
        ? taker.check?.(exchange) ?? done
        : pipe(exchange.readStart(), IO.flatMap((body) => IO.fail(statusFailure(exchange, response, body))))
    )(exchange.open());
    return pipe(
      reported(opened, exchange),
      IO.map(() => {
        const next = pipe(
          exchange.nextChunk(take),
          IO.timeout(client.timeout),
          IO.catchTag("TimeoutError", () => IO.fail(timedOut(request, client.timeout, "the body stalled for"))),
        );
        read = permit ? pipe(next, unlessSuccess(() => permit.setReading(false))) : next;
        permit?.setReading(false);
        return exchange;
      }),
      unlessSuccess(close),
    );
  }

  return {
    fill() {
      permit?.setReading(true);
      return read ?? pipe(
        IO.fromEither(prepare(self, client, taker.accept)),
        IO.flatMap((request) => attempts(request, client, holding ?? client.limit, attempt)),
      );
    },
    close: () => IO.promise(closeAll),
  };
}

function unlessSuccess(cleanup: () => Promise<void> | void): IO.Semaphore {
  return IO.onExit(({ _tag }) => _tag === "Success" ? undefined : cleanup());
}
