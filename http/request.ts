/** A request that has not been sent. It is immutable, and can be sent any number of times. */
export interface HttpRequest {
  /** The method, in upper case. */
  readonly method: string;
  /** The URL as it was given: absolute, or relative to the client's `baseUrl`. */
  readonly url: string;
  /** The values of `query`, each name with all its values. They replace those of the same name in the URL. */
  readonly query: ReadonlyMap<string, readonly string[]>;
  /** The values of `headers`, with names in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  /** The body and the `Content-Type` that it implies, or the reason why it could not be made. */
  readonly body?: { readonly content: BodyInit; readonly type?: string } | { readonly problem: string };
}

const NOTHING: ReadonlyMap<string, never> = /* @__PURE__ */ new Map<string, never>();

/**
 * Makes a request with any method. Nothing is checked or sent until a reader runs it.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.request("options", "/users").method, "OPTIONS");
 * ```
 */
export function request(method: string, url: string | URL): HttpRequest {
  return { method: method.toUpperCase(), url: String(url), query: NOTHING, headers: NOTHING };
}

/**
 * Makes a GET request.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.get("/users").method, "GET");
 * ```
 */
export function get(url: string | URL): HttpRequest {
  return request("GET", url);
}

/**
 * Makes a POST request. It is not retried, since the server may have acted on it.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.post("/users").method, "POST");
 * ```
 */
export function post(url: string | URL): HttpRequest {
  return request("POST", url);
}

/**
 * Makes a PUT request.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.put("/users/1").method, "PUT");
 * ```
 */
export function put(url: string | URL): HttpRequest {
  return request("PUT", url);
}

/**
 * Makes a PATCH request. It is not retried, since the server may have acted on it.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.patch("/users/1").method, "PATCH");
 * ```
 */
export function patch(url: string | URL): HttpRequest {
  return request("PATCH", url);
}

/**
 * Makes a DELETE request.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.delete("/users/1").method, "DELETE");
 * ```
 */
export function deleteRequest(url: string | URL): HttpRequest {
  return request("DELETE", url);
}

/**
 * Makes a HEAD request.
 *
 * @example
 * ```ts
 * import { Http } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Http.head("/users/1").method, "HEAD");
 * ```
 */
export function head(url: string | URL): HttpRequest {
  return request("HEAD", url);
}
