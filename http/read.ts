import type { DecodeError, Schema } from "../either/mod.ts";
import { pipe } from "../function/mod.ts";
import { checkEncoding } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import type { Given } from "../option/_shape/mod.ts";
import { checked, clientOf, contentOf, jsonOf, perform, type Reply, textOf } from "./_send/mod.ts";
import type { ReadOptions } from "./client.ts";
import type { HttpError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

/** Turns a request into the work of sending it and reading a 2xx response. Any other status is a `StatusError`. */
export type Reader<A> = (self: HttpRequest) => IO.IO<HttpError, A>;

/** A response with all of its body. */
export interface FullResponse {
  /** The status, from 200 to 299, or to 399 with `redirect: "manual"`. */
  readonly status: number;
  /** The headers. They may still name a coding that has been undone. */
  readonly headers: Headers;
  /** Where it came from, after redirects. */
  readonly url: string;
  /** The body, decompressed. */
  readonly body: Uint8Array<ArrayBuffer>;
}

/** How to read a body as text. `encoding` overrides the response's charset. */
export interface ReadTextOptions extends ReadOptions, IO.TextOptions {}

/** How to read a body as a value. */
export interface ReadJsonOptions<A> extends ReadTextOptions {
  /** Checks the value and gives it its type. Without one, the value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`, which rounds it. */
  readonly bigInts?: boolean | undefined;
}

/**
 * Reads the status, the headers and the body.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response("hi", { headers: { etag: '"1"' } }) });
 * const { headers, body } = Either.getOrThrow(await pipe(Http.get("https://example.com"), Http.readFull({ client })));
 * assertEquals([headers.get("etag"), body.length], ['"1"', 2]);
 * ```
 */
export function readFull(options: ReadOptions = {}): Reader<FullResponse> {
  return reader(
    options,
    ({ response: { status }, headers, sent, body }) => IO.succeed({ status, headers, url: sent.url.href, body }),
  );
}

/**
 * Reads the body as bytes.
 *
 * As for every reader, `gzip` and `deflate` are undone, and `br` through `fetch`. A damaged body is a `NetworkError`.
 *
 * - Another coding, such as `zstd`, is a `RequestError` that names it. `send` gives those bytes, with their header.
 * - A 206 to a `Range` is left as it came, since a range counts compressed bytes.
 * - Of a gzip body with several members, Deno's `fetch` gives only the first, with no error. To get them all, send
 *   `Accept-Encoding: identity`: the readers then undo the gzip themselves.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response("hi") });
 * const bytes = await pipe(Http.get("https://example.com"), Http.readBytes({ client }));
 * assertEquals(bytes, Either.right(new Uint8Array([104, 105])));
 * ```
 */
export function readBytes(options: ReadOptions = {}): Reader<Uint8Array<ArrayBuffer>> {
  return reader(options, ({ body }) => IO.succeed(body));
}

/**
 * Reads the body as text: by its byte order mark, else by its charset, else as UTF-8. An invalid byte is a `DecodeError`.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const headers = { "content-type": "text/plain; charset=iso-8859-1" };
 * const client = Http.client({ transport: () => new Response(new Uint8Array([0xe9]), { headers }) });
 * assertEquals(await pipe(Http.get("https://example.com"), Http.readText({ client })), Either.right("é"));
 * ```
 */
export function readText(options: ReadTextOptions = {}): Reader<string> {
  checkEncoding(options);
  return reader(options, (reply) => IO.fromEither(textOf(reply, options)));
}

/**
 * Reads the body as JSON, whatever its `Content-Type` says. If it is not JSON, the `DecodeError` shows the status, the
 * type and the first characters.
 *
 * JSON that is valid UTF-8 is read as that, whatever its charset says, unless you pass `encoding`.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const client = Http.client({ transport: () => Response.json({ name: "Ada" }) });
 * const user = pipe(Http.get("https://example.com"), Http.readJson({ client, schema: z.object({ name: z.string() }) }));
 * assertEquals(await user, Either.right({ name: "Ada" }));
 * ```
 */
export function readJson<A = unknown>(options: ReadJsonOptions<A> = {}): Reader<Given<A>> {
  checkEncoding(options);
  return reader(options, (reply) => checked(jsonOf(reply, options), reply, options), "application/json");
}

/**
 * Reads the body as its `Content-Type` says: JSON as its value, a URL-encoded form as a record, text and XML as a
 * string, and anything else as bytes. No content at all is `undefined`.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({ transport: () => new Response(new URLSearchParams({ token: "abc" })) });
 * assertEquals(await pipe(Http.get("https://example.com"), Http.decode({ client })), Either.right({ token: "abc" }));
 * ```
 */
export function decode<A = unknown>(options: ReadJsonOptions<A> = {}): Reader<Given<A>> {
  checkEncoding(options);
  return reader(options, (reply) => checked(contentOf(reply, options), reply, options));
}

function reader<A>(options: ReadOptions, read: (reply: Reply) => IO.IO<DecodeError, A>, accept?: string): Reader<A> {
  const client = clientOf(options);
  return (self) => pipe(perform(self, client, { accept }), IO.flatMap(read));
}
