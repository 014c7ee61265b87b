/**
 * An API that is declared once. The server, the client and the OpenAPI document all come from that, and a failure keeps
 * its tag and its type across the wire.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, Http, IO } from "@penstock/fp";
 * import * as Api from "@penstock/fp/http/api";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const notes = Api.define({
 *   get: { route: "GET /notes/:id", params: z.object({ id: z.int() }), output: z.string(), errors: { NotFound: 404 } },
 * });
 * const app = Api.router(notes, { get: ({ params }) => IO.succeed(`Note ${params.id}`) });
 *
 * const client = Api.client(notes, Http.client({ baseUrl: "http://localhost", transport: app }));
 * assertEquals(await client.get({ params: { id: 7 } }), Either.right("Note 7"));
 * ```
 */

export { type Client, client, type Failure } from "./client.ts";
export { define } from "./define.ts";
export type { Definition, Endpoint } from "./endpoint.ts";
export { openApi, type OpenApiOptions } from "./open_api.ts";
export { type Handlers, router, type RouterOptions } from "./router.ts";
