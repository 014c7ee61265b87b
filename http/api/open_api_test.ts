import { IO } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import { Validator } from "@seriousme/openapi-schema-validator";
import { assertEquals, assertThrows } from "@std/assert";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import openapiTypescript, { astToString } from "openapi-typescript";
import * as v from "valibot";
import { z } from "zod";
import { ROOT, tempDir } from "../../tests/_helpers.ts";
import { deno } from "../../tests/_process.ts";
import { serveApp } from "../../tests/_servers.ts";

const INFO = { title: "Notes", version: "1.0.0" };

const Note = z.object({
  id: z.int(),
  at: z.coerce.date(),
  get replies() {
    return z.array(Note).optional();
  },
});
const notes = Api.define({
  get: {
    route: "GET /notes/:id",
    summary: "One note",
    params: z.object({ id: z.int() }),
    query: z.object({ tags: z.array(z.string()), deep: z.boolean().default(false) }),
    output: Note,
    errors: {
      NotFound: 404,
      Hidden: { status: 404, schema: z.object({ by: z.object({ name: z.string() }).meta({ id: "User" }) }) },
    },
  },
  drop: { route: "DELETE /notes/:id", errors: { Invalid: 400 } },
});
const others = Api.define({
  ark: {
    route: "POST /ark",
    body: type({ "at": "Date", "n?": "number.integer" }),
    output: type({ at: "Date" }),
    status: 201,
  },
  vali: {
    route: "POST /vali",
    body: toStandardJsonSchema(v.object({ at: v.date(), n: v.pipe(v.number(), v.check((n) => n > 0)) })),
  },
});

Deno.test("the document is valid OpenAPI 3.1, and a Date is date-time text in each library", async () => {
  const document = Api.openApi([notes, others], INFO);
  const validator = new Validator();
  assertEquals([await validator.validate(structuredClone(document)), validator.version], [{ valid: true }, "3.1"]);
  validator.resolveRefs();
  assertEquals(
    JSON.stringify(document).match(/"at":{[^}]*}/g),
    Array(5).fill('"at":{"type":"string","format":"date-time"}'),
  );
});

Deno.test("a client that others' tools make from the document compiles, and works against the server", async () => {
  await using server = serveApp(Api.router({ ...notes, ...others }, {
    get: ({ params: { id }, query: { tags } }) =>
      id > 0
        ? IO.succeed({ id, at: new Date(0), replies: [{ id: tags.length, at: new Date(0) }] })
        : IO.fail({ _tag: "Hidden" as const, by: { name: "Ada" } }),
    drop: () => IO.succeed(undefined),
    ark: ({ body }) => IO.succeed({ at: new Date(body.at.getTime() + 1) }),
    vali: () => IO.succeed(undefined),
  }));
  using dir = tempDir();
  Deno.writeTextFileSync(
    dir("paths.ts"),
    astToString(await openapiTypescript(JSON.stringify(Api.openApi([notes, others], INFO)))),
  );
  Deno.writeTextFileSync(
    dir("main.ts"),
    `import createClient from "openapi-fetch";
    import type { paths } from "./paths.ts";
    const client = createClient<paths>({ baseUrl: "${server.url}" });
    const get = (id: number) => client.GET("/notes/{id}", { params: { path: { id }, query: { tags: ["a", "b"] } } });
    const replied: number | undefined = (await get(1)).data?.replies?.[0]?.id;
    const { error } = await get(0);
    const by: string | false | undefined = error && "tag" in error && error.tag === "Hidden" && error.by.name;
    const at: string | undefined = (await client.POST("/ark", { body: { at: "2026-01-01T00:00:00Z" } })).data?.at;
    const { response } = await client.DELETE("/notes/{id}", { params: { path: { id: "1" } } });
    console.log(replied, by, at, response.status);
    // @ts-expect-error The id is a number.
    void (() => get("1"));`,
  );
  const { stdout, stderr } = await deno([
    "run",
    "-q",
    "--check",
    "--allow-net=127.0.0.1",
    `--config=${ROOT}deno.json`,
    dir("main.ts"),
  ]).ended;
  assertEquals(stdout, "2 Ada 2026-01-01T00:00:00.001Z 204\n", stderr);
});

Deno.test("a schema that cannot say its form names the endpoint and what to do", () => {
  const plain = Api.define({ make: { route: "POST /", body: v.object({}) } });
  assertThrows(
    () => Api.openApi([plain], INFO),
    TypeError,
    'body of the endpoint "make": it has no ~standard.jsonSchema. Use',
  );
  assertThrows(() => Api.openApi([notes, notes], INFO), TypeError, "another has its name");
});
