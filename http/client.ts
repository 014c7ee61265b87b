import { checkCount, checkDuration, quote } from "../either/_message/mod.ts";
import { MiB } from "../io/_text/mod.ts";
import { type IO, type RateLimit, retry, type RetryOptions, type Semaphore } from "../io/mod.ts";
import { isIO } from "../option/_shape/mod.ts";
import { Login } from "./_auth/mod.ts";
import { headerEntries } from "./_wire/mod.ts";
import type { HttpError } from "./errors.ts";
import type { HeaderValues } from "./values.ts";

/** What carries a request. `fetch` is one, and so is a server's handler, so a test needs no mock. */
export type Transport = (request: Request) => Response | Promise<Response>;

/** How one attempt ended. It holds no query string, header or body. */
export interface DebugEvent {
  /** The request's method. */
  readonly method: string;
  /** The request's URL, without its credentials, query and fragment. */
  readonly url: string;
  /** The number of the attempt, from 1. */
  readonly attempt: number;
  /** The milliseconds that it took. */
  readonly ms: number;
  /** The status, if a response came. */
  readonly status: number | undefined;
  /** The failure's message, if it failed. */
  readonly error: string | undefined;
}

/** What the requests of a client have in common. */
export interface ClientOptions {
  /** What a relative URL is appended to. Its path and its query are kept. */
  readonly baseUrl?: string | URL | undefined;
  /** Headers for each request. With a `baseUrl`, they go only to its origin. They never follow a redirect to another. */
  readonly headers?: HeaderValues | undefined;
  /** The milliseconds for each attempt, its body included. The default is 30,000. */
  readonly timeout?: number | undefined;
  /**
   * How idempotent requests are retried. The default is twice, with a jittered backoff from 250 ms, after a network
   * error, a timeout, or the status 408, 429, 500, 502, 503 or 504. `{ times: 0 }` turns it off.
   */
  readonly retry?: RetryOptions<HttpError> | undefined;
  /**
   * An `IO.semaphore` or an `IO.rateLimit` that each attempt goes through, retries too. The wait for it does not count
   * toward the timeout. For both, pass `(io) => semaphore(rateLimit(io))`.
   */
  readonly limit?: Semaphore | RateLimit | undefined;
  /**
   * Gives the value of `Authorization`, such as `Bearer …`, for the `baseUrl`'s origin alone. It runs at the first request,
   * and all share its value. After a 401 it runs again, once for all who got one, and each of them is sent once more. Its
   * failure is the `cause` of a `RequestError`. Its own requests need another client.
   */
  readonly auth?: IO<unknown, string> | undefined;
  /** The largest body that is read into memory, counted after decompression. The default is 64 MiB. */
  readonly maxBytes?: number | undefined;
  /**
   * Whether a request must never be sent twice. When a reused connection drops, `fetch` sends the request again by
   * itself, even a POST. With this, each request gets a new connection, and none is retried. It needs Deno.
   */
  readonly atMostOnce?: boolean | undefined;
  /**
   * `"manual"` follows no redirect: a 3xx is the response, for every reader, as a 2xx is. The default is `"follow"`. A
   * browser hides a redirect from scripts, so there one is a `RequestError`.
   */
  readonly redirect?: "follow" | "manual" | undefined;
  /** What carries the requests. The default is `fetch`. */
  readonly transport?: Transport | undefined;
  /** Receives an event for each attempt. `true` prints them to standard error. */
  readonly debug?: boolean | ((event: DebugEvent) => void) | undefined;
}

/** Checked options, with their defaults. It holds nothing open. To vary one: `Http.client({ ...api, timeout })`. */
export interface Client extends ClientOptions {
  /** The headers, with names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** The milliseconds for each attempt. */
  readonly timeout: number;
  /** The largest body that is read into memory. */
  readonly maxBytes: number;
}

/**
 * Makes a client: the settings that a group of requests share.
 *
 * - A user and password in the `baseUrl` are sent, as Basic auth, with each request to its origin.
 * - `retry.while` replaces the choice of failures, but a `RequestError` is never retried.
 * - Outside Deno, and before Deno 2.9.6, `atMostOnce` is a `RequestError`.
 * - A permit of `limit` is held for an attempt and its redirects, until the body has been read, and not during a
 *   backoff. `readStream` gives it back sooner if its consumer reads nothing for a second, and `readEvents` once the
 *   headers have come.
 * - `auth` is a run of its own, with no environment. It gets 30 s, or the `timeout` if that is longer. The last request
 *   that waits for it ends only with it, even if that request was cancelled. After its failure the next request runs it
 *   again, so give it its own `IO.retry`. Its requests may share the `limit`.
 * - A second 401 is the result. So is the first for a stream body, with `atMostOnce`, and after a redirect that changed
 *   the method. A 401 invalidates an `auth` that is an `IO.cached`.
 * - A request with an `Authorization` of its own keeps that, and `toRequest` adds none.
 * - A redirect is followed to `http:` and `https:` only. On the way to another origin, every header is dropped but
 *   `Accept`, `Accept-Encoding`, `Accept-Language`, `Cache-Control`, `Content-*`, `Range`, `If-Range` and `User-Agent`.
 *   In a browser its own rules apply. Two `Location`s that differ are a `RequestError`.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const api = Http.client({ baseUrl: "https://example.com/v1", transport: (request) => new Response(request.url) });
 * const seen = await pipe(Http.get("/users"), Http.readText({ client: api }));
 * assertEquals(seen, Either.right("https://example.com/v1/users"));
 * ```
 */
export function client(options: ClientOptions = {}): Client {
  const { timeout = 30_000, maxBytes = 64 * MiB, headers = {} } = options;
  checkDuration("timeout", timeout);
  checkCount("maxBytes", maxBytes);
  if (options.retry !== undefined && typeof options.retry !== "object") {
    throw new TypeError("retry must be an object. To turn retries off, pass { times: 0 }");
  }
  if (![undefined, "follow", "manual"].includes(options.redirect)) {
    throw new TypeError(`redirect must be "follow" or "manual", but is ${quote(String(options.redirect))}`);
  }
  if (options.limit !== undefined && typeof options.limit !== "function") {
    throw new TypeError(
      "limit must be an operator, such as IO.semaphore(4) or IO.rateLimit({ count: 10, per: 1_000 })",
    );
  }
  retry(options.retry); // Throws now for options that would throw at the first request.
  const checked = { ...options, timeout, maxBytes, headers: Object.fromEntries(headerEntries(headers)) };
  if (options.auth !== undefined) {
    if (!isIO(options.auth)) throw new TypeError("auth must be an IO. A value that never changes goes in headers");
    if (options.baseUrl === undefined) throw new TypeError("auth needs a baseUrl, whose origin alone gets it");
    checked.auth = Login.for(options.auth, timeout).shared;
  }
  return Object.freeze(checked);
}

/** Which client a reader uses. */
export interface ReadOptions {
  /** The default is a client with no options. */
  readonly client?: Client | undefined;
}
