import { type JsonOptions, stringifyJson } from "../either/_decode/mod.ts";
import { encodeValues, groupValues, headerEntries } from "./_wire/mod.ts";
import type { HttpRequest } from "./request.ts";
import type { HeaderValues, QueryValues, Scalar } from "./values.ts";

/**
 * An object whose fields are all `Value`s. Unlike an index signature, it also takes one that is typed by an interface.
 *
 * @internal
 */
export type FieldsOf<T, Value> = T & { readonly [K in keyof T]: Value };

/**
 * Adds values to the query string, escaped. They replace earlier ones of the same name.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.get("https://example.com"), Http.query({ q: "a&b", id: [1, 2], page: undefined }));
 * assertEquals(Either.getOrThrow(Http.toRequest(request)).url, "https://example.com/?q=a%26b&id=1&id=2");
 * ```
 */
export function query<T extends object>(
  values: QueryValues | FieldsOf<T, Scalar | readonly Scalar[]>,
): (self: HttpRequest) => HttpRequest {
  const added = groupValues(values as QueryValues);
  return (self) => ({ ...self, query: self.query.size === 0 ? added : new Map([...self.query, ...added]) });
}

/**
 * Adds headers. They replace earlier ones, and the client's, of the same name.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.get("https://example.com"), Http.headers({ "X-Trace": 7, "X-Unset": undefined }));
 * assertEquals([...Either.getOrThrow(Http.toRequest(request)).headers], [["x-trace", "7"]]);
 * ```
 */
export function headers<T extends object>(
  values: HeaderValues | FieldsOf<T, Scalar>,
): (self: HttpRequest) => HttpRequest {
  const added = new Map(headerEntries(values as HeaderValues));
  return (self) => ({ ...self, headers: self.headers.size === 0 ? added : new Map([...self.headers, ...added]) });
}

/**
 * Sets the body to a value as JSON. What JSON would lose, such as `NaN` or a Map, is a `RequestError` when it is sent.
 * So is a bigint, unless `bigInts` says to write its digits.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.post("https://example.com"), Http.jsonBody({ name: "Ada" }));
 * assertEquals(await Either.getOrThrow(Http.toRequest(request)).json(), { name: "Ada" });
 * ```
 */
export function jsonBody(
  value: unknown,
  options: { readonly bigInts?: boolean | undefined } | undefined,
): (self: HttpRequest) => HttpRequest;
/** Sets the body to a value as JSON, with no options. This form can be given to `map`. */
export function jsonBody(value: unknown): (self: HttpRequest) => HttpRequest;
export function jsonBody(value: unknown, options: JsonOptions = {}): (self: HttpRequest) => HttpRequest {
  const json = stringifyJson(value, undefined, options);
  return withBody(json._tag === "Left" ? { problem: json.left } : { content: json.right, type: "application/json" });
}

/**
 * Sets the body to a URL-encoded form. For a multipart form, give a `FormData` to {@link body}.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.post("https://example.com"), Http.formBody({ name: "Ada L" }));
 * assertEquals(await Either.getOrThrow(Http.toRequest(request)).text(), "name=Ada+L");
 * ```
 */
export function formBody<T extends object>(
  values: QueryValues | FieldsOf<T, Scalar | readonly Scalar[]>,
): (self: HttpRequest) => HttpRequest {
  return withBody({
    content: encodeValues(groupValues(values as QueryValues)),
    type: "application/x-www-form-urlencoded",
  });
}

/**
 * Sets the body to plain text.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.post("https://example.com"), Http.textBody("hello"));
 * assertEquals(await Either.getOrThrow(Http.toRequest(request)).text(), "hello");
 * ```
 */
export function textBody(text: string): (self: HttpRequest) => HttpRequest {
  return withBody({ content: text, type: "text/plain; charset=utf-8" });
}

/**
 * Sets the body to anything that `fetch` takes. A stream or an iterator can be sent only once, so it is never retried.
 *
 * A `FormData` gets its own `Content-Type`, with the boundary, even if you set `multipart/form-data`. `fetch` sets
 * `Host` and `Content-Length` by itself and drops yours. So a stream goes out chunked: to send a length, give bytes or
 * a Blob. The `body` of a request that `Deno.serve` received keeps its length, and its upload lasts as long as it is
 * being received.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const request = pipe(Http.put("https://example.com"), Http.body(new Uint8Array([1, 2])));
 * assertEquals(await Either.getOrThrow(Http.toRequest(request)).bytes(), new Uint8Array([1, 2]));
 * ```
 */
export function body(content: BodyInit): (self: HttpRequest) => HttpRequest {
  const chunks = Object(content);
  // `fetch` takes any iterable of chunks. As a stream, it is known to be spent after one use.
  const isIterable = "next" in chunks || (Symbol.asyncIterator in chunks && !(content instanceof ReadableStream));
  return withBody({ content: isIterable ? ReadableStream.from(chunks) : content });
}

function withBody(body: NonNullable<HttpRequest["body"]>): (self: HttpRequest) => HttpRequest {
  return (self) => ({ ...self, body });
}
