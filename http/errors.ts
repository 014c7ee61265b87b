import { type DecodeError, TaggedError, type TooLargeError } from "../either/mod.ts";
import type { TimeoutError } from "../io/mod.ts";

/** Every way in which sending a request and reading its response can fail. */
export type HttpError = RequestError | NetworkError | StatusError | TimeoutError | TooLargeError | DecodeError;

/**
 * A request could not be built, or is not allowed, or its response has a redirect or a coding that cannot be taken.
 * Trying again would not help, so it is never retried.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assert, assertInstanceOf } from "@std/assert";
 *
 * const result = await pipe(Http.get("file:///etc/hosts"), Http.readText());
 * assert(Either.isLeft(result));
 * assertInstanceOf(result.left, Http.RequestError);
 * ```
 */
export class RequestError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "RequestError";
  /** The request's method. */
  readonly method: string;
  /** The request's URL, without its credentials, query and fragment. */
  readonly url: string;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { method: string; url: string; cause?: unknown }) {
    super(message, fields);
    this.method = fields.method;
    this.url = fields.url;
  }
}

/**
 * The connection could not be made, or broke before the response was complete. The server may have acted on the request.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assert, assertInstanceOf } from "@std/assert";
 *
 * const client = Http.client({ transport: () => Promise.reject(new Error("unplugged")), retry: { times: 0 } });
 * const result = await pipe(Http.get("https://example.com"), Http.readText({ client }));
 * assert(Either.isLeft(result));
 * assertInstanceOf(result.left, Http.NetworkError);
 * ```
 */
export class NetworkError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "NetworkError";
  /** The request's method. */
  readonly method: string;
  /** The request's URL, without its credentials, query and fragment. */
  readonly url: string;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { method: string; url: string; cause?: unknown }) {
    super(message, fields);
    this.method = fields.method;
    this.url = fields.url;
  }
}

/**
 * The server answered with a status outside 200 to 299.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response("no such user", { status: 404 }) });
 * const result = await pipe(Http.get("https://example.com/users/7"), Http.readText({ client }));
 * assert(Either.isLeft(result) && result.left._tag === "StatusError");
 * assertEquals([result.left.status, result.left.body], [404, "no such user"]);
 * ```
 */
export class StatusError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "StatusError";
  /** The request's method. */
  readonly method: string;
  /** The request's URL, without its credentials, query and fragment. */
  readonly url: string;
  /** The response's status. */
  readonly status: number;
  /**
   * The response's headers, without cookies and `Authorization`, and with URLs redacted. One whose name suggests a
   * credential, such as `X-Api-Key`, can be read here, but is neither printed nor in the error's JSON.
   */
  readonly headers: Headers;
  /** The first 64 KiB of the response's body, as text. The request's credentials are taken out of it. */
  readonly body: string;

  /** Makes the error from its message and fields. */
  constructor(
    message: string,
    fields: { method: string; url: string; status: number; headers: Headers; body: string; cause?: unknown },
  ) {
    super(message, fields);
    this.method = fields.method;
    this.url = fields.url;
    this.status = fields.status;
    this.headers = fields.headers;
    this.body = fields.body;
  }
}
