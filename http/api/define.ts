import { quote } from "../../either/_message/mod.ts";
import { errorsOf, statusOf } from "./_parts.ts";
import type { Definition, Endpoint } from "./endpoint.ts";

/**
 * Declares an API. It is plain data, so the file that has it can be imported by a browser.
 *
 * @throws {TypeError} For a route with no method, a GET with a body, and a status that does not fit.
 *
 * @example
 * ```ts
 * import * as Api from "@penstock/fp/http/api";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const notes = Api.define({
 *   get: { route: "GET /notes/:id", params: z.object({ id: z.int() }), output: z.string(), errors: { NotFound: 404 } },
 * });
 * assertEquals(notes.get.route, "GET /notes/:id");
 * ```
 */
export function define<const T extends Definition>(endpoints: T): T {
  for (const [name, endpoint] of Object.entries(endpoints)) {
    const why = faultOf(endpoint);
    if (why) throw new TypeError(`Cannot define the endpoint ${quote(name)}: ${why}`);
  }
  return endpoints;
}

function faultOf(endpoint: Endpoint): string | undefined {
  const { route, body, output } = endpoint;
  const status = statusOf(endpoint);
  if (!/^[A-Z]+ \/\S*$/.test(route)) return 'write its route as "GET /notes/:id"';
  if (body && /^(GET|HEAD) /.test(route)) return "a GET or a HEAD has no body. Use query";
  if (!(status >= 200 && status <= 299)) return `its status must be from 200 to 299, but is ${status}`;
  if (output && (status === 204 || status === 205)) return `a ${status} has no output`;
  const odd = errorsOf(endpoint).find(({ status }) => !(status >= 400 && status <= 599));
  return odd && `the status of ${odd.tag} must be from 400 to 599, but is ${odd.status}`;
}
