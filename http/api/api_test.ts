import { Either, Http, IO, pipe, TaggedError } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Server from "@penstock/fp/http/server";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { z } from "zod";
import { failure, success } from "../../tests/_helpers.ts";
import { serveApp } from "../../tests/_servers.ts";

class Refused extends TaggedError {
  readonly _tag = "Refused";
}
class Taken extends TaggedError {
  readonly _tag = "Taken";
  readonly by = { name: "Ada", passwordHash: "SECRET" };
  readonly query = "SECRET";
}

const over = (transport: Server.App, options?: Http.ClientOptions) =>
  Http.client({ baseUrl: "http://localhost", transport, retry: { times: 0 }, ...options });

const SCHEMAS = {
  Zod: {
    params: z.object({ text: z.string(), n: z.number() }),
    values: z.object({
      text: z.string(),
      n: z.number(),
      ok: z.boolean(),
      texts: z.array(z.string()),
      ns: z.array(z.number()),
      at: z.date(),
    }),
    team: z.object({
      lead: z.object({ name: z.string() }),
      all: z.array(z.object({ name: z.string() })),
      byId: z.record(z.string(), z.object({ name: z.string() })),
      free: z.unknown(),
    }),
    taken: z.object({ by: z.object({ name: z.string() }) }),
  },
  Valibot: {
    params: v.object({ text: v.string(), n: v.number() }),
    values: v.object({
      text: v.string(),
      n: v.number(),
      ok: v.boolean(),
      texts: v.array(v.string()),
      ns: v.array(v.number()),
      at: v.date(),
    }),
    team: v.object({
      lead: v.object({ name: v.string() }),
      all: v.array(v.object({ name: v.string() })),
      byId: v.record(v.string(), v.object({ name: v.string() })),
      free: v.unknown(),
    }),
    taken: v.object({ by: v.object({ name: v.string() }) }),
  },
  ArkType: {
    params: type({ text: "string", n: "number" }),
    values: type({ text: "string", n: "number", ok: "boolean", texts: "string[]", ns: "number[]", at: "Date" }),
    team: type({
      lead: { name: "string" },
      all: type({ name: "string" }).array(),
      byId: { "[string]": { name: "string" } },
      free: "unknown",
    }),
    taken: type({ by: { name: "string" } }),
  },
};

for (const [library, schemas] of Object.entries(SCHEMAS)) {
  const { params, values, team, taken } = schemas as typeof SCHEMAS.Zod;

  Deno.test(`with ${library}, values come back unchanged through params, query and body`, async () => {
    const api = Api.define({
      params: { route: "GET /echo/:text/:n", params, output: params },
      query: { route: "GET /echo", query: values, output: values },
      body: { route: "POST /echo", body: values, output: values },
    });
    await using server = serveApp(Api.router(api, {
      params: ({ params }) => IO.succeed(params),
      query: ({ query }) => IO.succeed(query),
      body: ({ body }) => IO.succeed(body),
    }));
    const client = Api.client(api, Http.client({ baseUrl: server.url }));
    const text = fc.oneof(
      fc.string({ unit: "binary", maxLength: 8 }),
      fc.string({ unit: fc.constantFrom(..."/.%2eF+ &=?#[]\\1") }),
      fc.constantFrom("", "007", "true"),
    );
    const n = fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0);
    const lists = { texts: fc.array(text, { maxLength: 3 }), ns: fc.array(n, { maxLength: 3 }) };
    const at = fc.date({ min: new Date(0), max: new Date("9999-12-31"), noInvalidDate: true });
    const property = fc.asyncProperty(
      fc.record({ text, n, ok: fc.boolean(), ...lists, at }, { noNullPrototype: true }),
      async (given) => {
        assertEquals(await success(client.query({ query: given })), given);
        assertEquals(await success(client.body({ body: given })), given);
        const params = { text: given.text, n: given.n };
        if (["", ".", ".."].includes(given.text)) await failure(client.params({ params }), "RequestError");
        else assertEquals(await success(client.params({ params })), params);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  Deno.test(`with ${library}, what a schema leaves out never leaves the server`, async () => {
    const api = Api.define({
      team: { route: "GET /team", output: team },
      join: { route: "POST /team", errors: { Taken: { status: 409, schema: taken } } },
    });
    const user = { name: "Ada", passwordHash: "SECRET" };
    const entity = new (class {
      name = "Ada";
      toJSON = () => user;
    })();
    const output = { lead: entity, all: [user], byId: { 7: user }, free: { any: [{ thing: 1 }] }, token: "SECRET" };
    const app = Api.router(api, { team: () => IO.succeed(output), join: () => IO.fail(new Taken("It is taken")) });
    const ada = { name: "Ada" };
    assertEquals(await (await app(new Request("http://localhost/team"))).json(), {
      lead: ada,
      all: [ada],
      byId: { 7: ada },
      free: output.free,
    });
    const refusal = await app(new Request("http://localhost/team", { method: "POST" }));
    assertEquals(refusal.headers.get("content-type"), "application/problem+json");
    assertEquals(await refusal.json(), {
      title: "Conflict",
      status: 409,
      tag: "Taken",
      detail: "It is taken",
      by: ada,
    });

    const error = await failure(Api.client(api, over(app)).join(), "Taken");
    assert(error instanceof Error);
    assertEquals([error.message, error.status, error.by], ["It is taken", 409, ada]);
  });
}

/** What the wire and the client get of an output, and what the server reports. */
async function sending(output: Api.Endpoint["output"] & object, value: unknown) {
  const api = Api.define({ get: { route: "GET /", output } });
  const reports: string[] = [];
  const app = pipe(
    Api.router(api, { get: () => IO.succeed(value) }),
    Server.recover({ onError: (error) => reports.push(`${error}`) }),
  );
  const wire = await (await app(new Request("http://localhost/"))).json();
  return { wire, received: await Api.client(api, over(app)).get(), report: reports[0] };
}

Deno.test("a transform is applied once, and a Date arrives as one at any depth", async () => {
  const output = z.object({
    n: z.number().transform((n) => n + 1),
    at: z.coerce.date(),
    log: z.array(z.union([z.object({ at: z.date().nullable() }), z.number()])),
    level: z.string().default("info"),
  });
  const at = new Date(0);
  const { wire, received } = await sending(output, { n: 1, at, log: [{ at }, { at: null }], secret: 1 });
  assertEquals(Object.keys(wire), ["n", "at", "log"]);
  assertEquals(received, Either.right({ n: 2, at, log: [{ at }, { at: null }], level: "info" }));
  const union = v.object({ when: v.union([v.object({ at: v.date() }), v.object({ n: v.number() })]) });
  assertEquals((await sending(union, { when: { at } })).received, Either.right({ when: { at } }));
});

Deno.test("a Date is not lost to a fallback, nor made for another variant", async () => {
  const at = new Date(0);
  const cases: [z.ZodType, unknown][] = [
    [z.union([z.object({ id: z.int(), at: z.date() }), z.object({ id: z.int() })]), { id: 1, at }],
    [z.object({ at: z.date().nullable().catch(null) }), { at }],
    [
      z.union([
        z.object({ k: z.literal("a"), at: z.date() }),
        z.object({ k: z.literal("b"), at: z.string(), end: z.date() }),
      ]),
      { k: "b", at: "2020-01-01", end: at },
    ],
    [z.date(), at],
  ];
  for (const [schema, value] of cases) assertEquals((await sending(schema, value)).received, Either.right(value));
});

Deno.test("one variant's field does not go out with another, nor a field from deep in a recursive schema", async () => {
  const variants = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("public") }),
    z.object({ kind: z.literal("own"), email: z.string() }),
  ]);
  assertEquals((await sending(variants, { kind: "public", email: "SECRET" })).wire, { kind: "public" });
  const arkVariants = type({ kind: "'public'" }).or({ kind: "'own'", email: "string" }).array();
  const both = [{ kind: "public", email: "SECRET" }, { kind: "own", email: "a@b" }];
  assertEquals((await sending(arkVariants, both)).wire, [{ kind: "public" }, both[1]]);
  const { tree } = type.module({ tree: { name: "string", "kids?": "tree[]" } });
  assertEquals((await sending(tree, { name: "a", kids: [{ name: "b", kids: [{ name: "c", key: 1 }] }] })).wire, {
    name: "a",
    kids: [{ name: "b", kids: [{ name: "c" }] }],
  });
  assertEquals((await sending(v.tuple([v.number()]), [1, "SECRET"])).wire, [1]);
  assertEquals((await sending(z.looseObject({ a: z.number() }), { a: 1, b: { c: 2 } })).wire, { a: 1, b: { c: 2 } });
});

Deno.test("a bad output is a 500 that tells the client nothing, as is one whose schema renames keys", async () => {
  const bad = await sending(z.object({ id: z.number() }), { id: "SECRET" });
  assertEquals(bad.wire, { title: "Internal Server Error", status: 500 });
  assertStringIncludes(bad.report!, 'Cannot send the output of "get": the data does not match the schema: id');
  const renaming = z.object({ nick: z.string().optional() }).transform(({ nick }) => ({ name: nick }));
  assertStringIncludes((await sending(renaming, { nick: "Ada" })).report!, "Reshape it in the handler");
  const net = z.object({ price: z.number(), off: z.number().default(0) }).transform(({ price, off }) => ({
    price: price - off,
  }));
  assertStringIncludes((await sending(net, { price: 10, off: 3 })).report!, "Reshape it");
  const sorted = z.array(z.object({ n: z.number(), note: z.string().optional() })).transform((all) =>
    all.toSorted((a, b) => a.n - b.n)
  );
  assertStringIncludes((await sending(sorted, [{ n: 2, note: "kept" }, { n: 1 }])).report!, "Reshape it");
  assertStringIncludes((await sending(z.set(z.number()), new Set([1]))).report!, "a Map or a Set");
});

const notes = Api.define({
  put: {
    route: "PUT /notes/:id",
    params: z.object({ id: z.int() }),
    query: z.object({ force: z.boolean().optional() }),
    body: z.object({ title: z.string(), stars: z.int() }),
    output: z.object({ user: z.string(), requestId: z.string() }),
    status: 201,
    errors: { Refused: 401, Broken: 503 },
  },
  file: { route: "GET /files/*path", output: z.string(), errors: { Refused: 401 } },
});

function notesApp(onError?: (error: unknown) => void) {
  const provide = IO.fn(function* (request: Request) {
    yield* IO.sleep(Math.random() * 2);
    const user = request.headers.get("authorization");
    return user ? { user } : yield* IO.fail(new Refused("Sign in"));
  });
  const app = Api.router(notes, {
    put: IO.fn(function* ({ params, context, responseHeaders }) {
      if (params.id < 0) return yield* IO.fail({ _tag: "Broken" as const, message: "SECRET" });
      yield* IO.sleep(Math.random() * 2);
      responseHeaders.set("location", `/notes/${params.id}`);
      return { user: (yield* IO.ask<{ user: string }>()).user, requestId: context.requestId! };
    }),
    file: ({ params }) => IO.succeed(params.path),
  }, { provide, onError });
  return pipe(app, Server.withRequestId());
}

const note = { title: "", stars: 1 };
const put = (path: string, body: unknown, headers: HeadersInit = { authorization: "Ada" }) =>
  notesApp()(
    new Request(`http://localhost${path}`, {
      method: "PUT",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json", ...headers },
    }),
  );

Deno.test("provide runs before the input is checked, and bad input is a 400 with all its issues", async () => {
  const refused = await put("/notes/x", {}, {});
  assertEquals([refused.status, refused.headers.get("www-authenticate"), (await refused.json()).tag], [
    401,
    "Bearer",
    "Refused",
  ]);
  const bad = await put("/notes/x?force=perhaps", {});
  const { issues } = await bad.json();
  assertEquals([bad.status, issues.flatMap(({ path }: Either.Issue) => path)], [400, [
    "id",
    "force",
    "title",
    "stars",
  ]]);
  assertEquals((await put("/notes/1", note, { "authorization": "Ada", "content-type": "text/plain" })).status, 415);
  assertEquals((await put("/notes/1", "x".repeat(2_000_000))).status, 413);
  const good = await put("/notes/1", note);
  assertEquals([good.status, good.headers.get("location")], [201, "/notes/1"]);
});

Deno.test("a failure keeps its tag, a 5xx has no message, and a proxy's answer stays a StatusError", async () => {
  const reports: unknown[] = [];
  const app = notesApp((error) => reports.push(error));
  const input = { params: { id: -1 }, body: note };
  assertEquals((await failure(Api.client(notes, over(app)).put(input), "Refused")).message, "Sign in");
  const signedIn = Api.client(notes, over(app, { headers: { authorization: "Ada" } }));
  const { message } = await failure(signedIn.put(input), "Broken");
  assertEquals([message.endsWith("503 Service Unavailable"), reports.length], [true, 1]);

  const answers = [
    new Response("<h1>No</h1>", { status: 401 }),
    Server.problem(401),
    Server.problem(403, { tag: "Refused" }),
    Response.json(null, { status: 503 }),
  ];
  for (const answer of answers) await failure(Api.client(notes, over(() => answer)).put(input), "StatusError");

  assertEquals(await signedIn.file({ params: { path: "a b/é?.txt" } }), Either.right("a b/é?.txt"));
  await failure(signedIn.file({ params: { path: "a/../../notes" } }), "RequestError");
  await failure(signedIn.put({ ...input, query: { force: null as never } }), "RequestError");
});

Deno.test("a list in a query may be written with brackets", async () => {
  const query = z.object({ ids: z.array(z.int()).optional() });
  const app = Api.router(Api.define({ a: { route: "GET /", query, output: query } }), {
    a: ({ query }) => IO.succeed(query),
  });
  for (const [search, ids] of Object.entries({ "ids[]=": [], "ids[]=1": [1], "ids%5b%5d=1&ids[]=2": [1, 2] })) {
    assertEquals(await (await app(new Request(`http://localhost/?${search}`))).json(), { ids });
  }
});

Deno.test("under concurrent load no request sees another's user or id", async () => {
  await using server = serveApp(notesApp());
  const check = IO.fn(function* (n: number) {
    const own = { user: `user ${n}`, requestId: `request-${n}` };
    const http = Http.client({
      baseUrl: server.url,
      headers: { "authorization": own.user, "x-request-id": own.requestId },
    });
    assertEquals(yield* Api.client(notes, http).put({ params: { id: n }, body: note }), own);
  });
  await success(IO.forEach([...Array(2_000).keys()], check, { concurrency: 100 }));
});

Deno.test("routers join by firstOf, and a definition that cannot work is refused at once", async () => {
  const ping = Api.define({ ping: { route: "GET /ping" } });
  const app = Server.firstOf(notesApp(), Api.router(ping, { ping: () => IO.succeed("SECRET") }));
  const response = await app(new Request("http://localhost/ping"));
  assertEquals([response.status, await response.text()], [204, ""]);
  assertEquals(await Api.client(ping, over(app)).ping(), Either.right(undefined));

  assertThrows(() => Api.define({ a: { route: "GET /", body: z.string() } }), TypeError, '"a": a GET');
  const stray = Api.define({ a: { route: "GET /:id", params: z.object({ noteId: z.int() }) } });
  assertThrows(() => Api.router(stray, { a: () => IO.never }), TypeError, '"noteId", which its route lacks');
  assertThrows(() => Api.define({ a: { route: "GET /", errors: { Late: 200 } } }), TypeError, "status of Late");
  assertThrows(
    () => Api.router({ ...ping, again: ping.ping }, { ping: () => IO.never, again: () => IO.never }),
    TypeError,
    "another has its route",
  );
});
