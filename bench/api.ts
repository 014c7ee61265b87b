import { IO, pipe } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Server from "@penstock/fp/http/server";
import { sValidator } from "@hono/standard-validator";
import { fromFileUrl } from "@std/path";
import { Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { z } from "zod";
import type { Comparison, Contender } from "./_comparison.ts";
import { rate, TOKEN } from "./_load.ts";

const Params = z.object({ id: z.int() });
const NewNote = z.object({ title: z.string().min(1).max(100), stars: z.int().min(0).max(5) });
const Note = z.object({ id: z.int(), by: z.string(), ...NewNote.shape });
const NOTE = { title: "On the analytical engine", stars: 5 };

const isKnown = Server.bearerToken(TOKEN);
const provide = (request: Request): IO<{ _tag: "Refused" }, { user: string }> =>
  isKnown(request) ? IO.succeed({ user: "Ada" }) : IO.fail({ _tag: "Refused" });
const errors = { Refused: 401 };
const noteOf = (id: number, note: typeof NOTE) =>
  pipe(IO.ask<{ user: string }>(), IO.map(({ user }) => ({ id, by: user, ...note })));

function declared(): Server.App {
  const api = Api.define({
    get: { route: "GET /users/:id", params: Params, output: Note, errors },
    post: { route: "POST /users/:id", params: Params, body: NewNote, output: Note, errors },
  });
  return Api.router(api, {
    get: ({ params }) => noteOf(params.id, NOTE),
    post: ({ params, body }) => noteOf(params.id, body),
  }, { provide });
}

/** It checks its parameters and its output too. */
function byHand(): Server.App {
  const handler = IO.fn(function* (request: Request, { params }: Server.Context<{ id: string }>) {
    const { id } = Params.parse({ id: Number(params.id) });
    const note = request.method === "GET" ? NOTE : yield* Server.readJson(request, { schema: NewNote });
    return Response.json(Note.parse(yield* noteOf(id, note)));
  });
  return Server.router({ "/users/:id": Server.handle(handler, { provide, errors }) });
}

/** It checks no output. */
function hono(): Deno.ServeHandler {
  type Env = { Variables: { user: string } };
  const params = sValidator("param", z.object({ id: z.coerce.number().int() }));
  return new Hono<Env>()
    .use(bearerAuth<Env>({ verifyToken: (token, c) => (c.set("user", "Ada"), token === TOKEN) }))
    .get("/users/:id", params, (c) => c.json({ id: c.req.valid("param").id, by: c.var.user, ...NOTE }))
    .post(
      "/users/:id",
      params,
      sValidator("json", NewNote),
      (c) => c.json({ id: c.req.valid("param").id, by: c.var.user, ...c.req.valid("json") }),
    )
    .fetch;
}

function serving(title: string, body?: string): Comparison {
  return {
    title,
    unit: "req/s",
    contenders: { "Api": rate(declared, body), "by hand": rate(byHand, body), "Hono": rate(hono, body) },
    goals: [{ of: ["by hand"], atLeast: 0.9 }, { of: ["Hono"], atLeast: 1 }],
    rounds: 3,
  };
}

const each = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");
const bodyOf = (n: number) => `z.object({ title: z.string(), field${n}: z.number() })`;

const apiSource = (count: number) => `
  import { Http, IO } from "@penstock/fp"; import * as Api from "@penstock/fp/http/api"; import { z } from "zod";
  const api = Api.define({ ${
  each(count, (n) =>
    `e${n}: { route: "POST /e${n}/:id", body: ${
      bodyOf(n)
    }, output: z.object({ id: z.string(), n: z.number() }), errors: { Gone: 404 } },`)
} });
  Api.router(api, { ${
  each(count, (n) => `e${n}: ({ params, body }) => IO.succeed({ id: params.id, n: body.field${n} }),`)
} });
  const client = Api.client(api, Http.client());
  ${
  each(count, (n) =>
    `(await IO.runOrThrow(client.e${n}({ params: { id: "" }, body: { title: "", field${n}: 1 } }))).n satisfies number;`)
}`;

const honoSource = (count: number) => `
  import { sValidator } from "@hono/standard-validator"; import { Hono } from "hono"; import { hc } from "hono/client"; import { z } from "zod";
  const app = new Hono()${
  each(count, (n) =>
    `.post("/e${n}/:id", sValidator("json", ${
      bodyOf(n)
    }), (c) => c.json({ id: c.req.param("id"), n: c.req.valid("json").field${n} }, 200))`)
};
  const client = hc<typeof app>("");
  ${
  each(count, (n) =>
    `{ const r = await client.e${n}[":id"].$post({ param: { id: "" }, json: { title: "", field${n}: 1 } }); if (r.ok) (await r.json()).n satisfies number; }`)
}`;

/** Serves the library, so that it is a dependency as Hono is. Deno would check all of a local copy too. */
function serveLibrary(dir: string, stack: AsyncDisposableStack): string {
  const server = stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const file = new URL(`..${new URL(url).pathname}`, import.meta.url);
    return new Response(await Deno.readFile(file), { headers: { "content-type": "application/typescript" } });
  }));
  return JSON.stringify([dir, `http://127.0.0.1:${server.addr.port}`]);
}

/** The time of a check of a new file, once all that it imports has been downloaded. */
function checking(source: string): Contender {
  return async (fixture) => {
    const [dir, library] = JSON.parse(fixture);
    const path = `${dir}/${crypto.randomUUID()}.ts`;
    await Deno.writeTextFile(path, source.replace(/"@penstock\/fp([^"]*)"/g, `"${library}$1/mod.ts"`));
    const config = `--config=${fromFileUrl(new URL("../deno.json", import.meta.url))}`;
    const deno = (...args: string[]) =>
      new Deno.Command(Deno.execPath(), { args: [...args, config, "--allow-import", path] }).output();
    await deno("cache");
    const start = performance.now();
    const { success, stderr } = await deno("check");
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return { value: performance.now() - start, result: success };
  };
}

export const comparisons: Comparison[] = [
  serving("A declared GET with a current user and a parameter"),
  serving("A declared POST, with a body too", JSON.stringify(NOTE)),
  {
    title: "`deno check` of 100 endpoints and their client",
    unit: "ms",
    fixture: serveLibrary,
    contenders: {
      "Api": checking(apiSource(100)),
      "Hono": checking(honoSource(100)),
      "Api with 10": checking(apiSource(10)),
    },
    goals: [{ of: ["Hono"], atMost: 1 }, { of: ["Api with 10"], atMost: 12 }],
    rounds: 3,
  },
];
