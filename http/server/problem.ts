import { stringifyBigInts } from "../../either/_decode/mod.ts";
import { isStatus, STATUS_TEXT } from "../_wire/mod.ts";

/** What a problem says besides its status. Any other field becomes a member of the JSON too. */
export interface ProblemOptions {
  /** What went wrong, for the client to read. */
  readonly detail?: string | undefined;
  /** Headers for the response. */
  readonly headers?: HeadersInit | undefined;
  /** A further member, such as `type` or `issues`. */
  readonly [member: string]: unknown;
}

/**
 * Makes an error response in the form of RFC 9457, `application/problem+json`. A bigint is written as its digits. A
 * 401 gets `WWW-Authenticate: Bearer`, unless `headers` has another challenge.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const response = Server.problem(409, { detail: "The name is taken" });
 * assertEquals(await response.json(), { title: "Conflict", status: 409, detail: "The name is taken" });
 * ```
 */
export function problem(status: number, options: ProblemOptions = {}): Response {
  if (!(status >= 400 && status <= 599)) throw new RangeError(`status must be from 400 to 599, but is ${status}`);
  const { headers, ...members } = options;
  const title = isStatus(status) ? STATUS_TEXT[status] : "Error";
  const response = new Response(toJson(Object.assign({ title, status }, members, { status })), {
    status,
    headers,
  });
  response.headers.set("content-type", "application/problem+json");
  if (status === 401 && !response.headers.has("www-authenticate")) response.headers.set("www-authenticate", "Bearer");
  return response;
}

/** The engine's own way is much faster, and refuses only a bigint or what the other refuses too. */
function toJson(members: object): string | undefined {
  try {
    return JSON.stringify(members);
  } catch {
    return stringifyBigInts(members);
  }
}
