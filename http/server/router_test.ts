import { Http, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import fc from "fast-check";
import { ROOT, SEEDED, success, tempDir } from "../../tests/_helpers.ts";
import { deno } from "../../tests/_process.ts";
import { ask, ok, serving } from "../../tests/_serving.ts";
import { RequestTarget } from "./_target.ts";

const named = (name: string): Server.Handler => (_, { params }) => new Response(`${name} ${JSON.stringify(params)}`);
const app = Server.router({
  "GET /users/:id": named("user"),
  "GET /users/me": named("me"),
  "DELETE /users/:name": named("delete"),
  "GET /users/:id/posts/:post": named("post"),
  "GET /files/*path": named("file"),
  "GET /café": named("café"),
  "GET /users/@all": named("all"),
  "/any": named("any"),
  "GET /": named("root"),
});

Deno.test("the most specific route wins, and its parameters are decoded", async () => {
  for (
    const [request, expected] of Object.entries({
      "GET /users/me": "me {}",
      "GET /users/a%2Fb%20c?x": 'user {"id":"a/b c"}',
      "DELETE /users/me": 'delete {"name":"me"}',
      "GET /users/me/posts/2": 'post {"id":"me","post":"2"}',
      "GET /files/a/b.txt": 'file {"path":"a/b.txt"}',
      "GET /files/": 'file {"path":""}',
      "GET /caf%c3%a9": "café {}",
      "GET /users/%40all": "all {}",
      "PUT /any": "any {}",
      "GET /": "root {}",
    })
  ) {
    const [method, path] = request.split(" ");
    assertEquals((await ask(app, path, { method })).text, expected);
  }
});

Deno.test("an unknown path is a 404, a wrong method a 405 with Allow, and HEAD has no body", async () => {
  await using server = await serving(app);
  for (const path of ["/users", "/users/", "/users/1/", "//any", "/constructor"]) {
    assertEquals((await server.get(path)).status, 404, path);
  }
  const { status, headers } = await server.get("/users/me", { method: "POST" });
  assertEquals([status, headers.get("allow"), headers.get("content-type")], [
    405,
    "DELETE, GET, HEAD",
    "application/problem+json",
  ]);
  const head = await server.get("/users/1", { method: "HEAD" });
  assertEquals([head.status, head.text], [200, ""]);
});

Deno.test("a pattern that is malformed or repeated is misuse", () => {
  for (
    const pattern of [
      "users",
      "get /a",
      "GET  /a",
      "GET /a?b",
      "GET /:",
      "GET /:a/:a",
      "GET /*a/b",
      "GET /:a.json",
      "GET /%",
      "GET /x/:b",
    ]
  ) {
    assertThrows(() => Server.router({ "GET /x/:a": ok, [pattern]: ok }), TypeError, pattern);
  }
});

Deno.test("a bad escape or Host is a 400, and an auth check sees the path that the router sees", async () => {
  const guarded = pipe(
    Server.router({ "GET /admin": () => new Response("secret"), "GET /*rest": ok }),
    Server.withAuth((_, { url }) => !url.pathname.startsWith("/admin")),
  );
  await using server = await serving(guarded);
  const status = async (path: string, host = "h") =>
    Number((await server.raw(`GET ${path} HTTP/1.1\r\nhost: ${host}`)).slice(9, 12));
  for (const path of ["/a%zz", "/%e9", "/%", "/x%2f..%2Fadmin"]) assertEquals(await status(path), 400, path);
  for (const host of ["a b", "h/y?", "h#", "u@h", "h:99999", "[::1", "h\\x", "1.2.3.4.5"]) {
    assertEquals(await status("/admin", host), 400, host);
  }
  for (
    const path of [
      "/admin",
      "/x/../admin",
      "/./admin",
      "/%61dmin",
      "/x/%2e%2E/admin",
      "/x\\..\\admin",
      "/admin#x",
      "http://other/admin",
    ]
  ) {
    assertEquals(await status(path), 401, path);
  }
  for (const host of ["", "[::1]:80", "Example.com."]) assertEquals(await status("/a", host), 200, host);
  assertMatch(await server.raw("GET /a HTTP/1.1\r\nhost: a b"), /The Host header is not a valid host/);
  assertEquals(server.errors, []);
});

Deno.test("the quick reading of a path always agrees with the URL parser", () => {
  const piece = fc.constantFrom("/", "a", ".", "..", "%2e", "%61", "%2F", "\\", "?", "#", ";", "é", "^", "|", "'", "@");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const href = `http://h/${pieces.join("")}`;
      const quick = new RequestTarget(href, "h");
      assertEquals([quick.path, quick.url.pathname], Array(2).fill(new RequestTarget(href, null).url.pathname));
    }),
    { ...SEEDED, numRuns: 3_000 },
  );
});

Deno.test("firstOf passes over those with no route, but not over a route's own 404", async () => {
  const reads = Server.router({ "GET /a": named("read"), "GET /gone": () => Server.problem(404, { detail: "gone" }) });
  const writes = Server.router({ "PUT /a": named("write") });
  for (
    const both of [
      Server.firstOf(Server.firstOf(Server.empty, reads), writes),
      Server.firstOf(reads, Server.firstOf(writes, Server.empty)),
    ]
  ) {
    assertEquals((await ask(both, "/a", { method: "PUT" })).text, "write {}");
    assertEquals((await ask(both, "/a", { method: "POST" })).headers.get("allow"), "GET, HEAD, PUT");
    assertEquals((await ask(both, "/b")).status, 404);
    assertEquals((await ask(Server.firstOf(both, ok), "/b")).text, "ok");
    assertEquals((await ask(Server.firstOf(both, ok), "/gone")).status, 404);
  }
});

Deno.test("negotiate chooses by Accept, or answers 406", async () => {
  const app = Server.negotiate({ "application/json": named("json"), "text/csv": named("csv") });
  const get = (accept?: string) => ask(app, "/", { headers: accept ? { accept } : {} });
  assertEquals([(await get()).text, (await get("application/json;q=0.1, text/*")).text], ["json {}", "csv {}"]);
  const { status, headers } = await get("image/png");
  assertEquals([status, headers.get("vary")], [406, "Accept"]);
});

Deno.test("a handler works in Deno.serve, in deno serve and as a transport", async () => {
  const read = (url: string, transport?: Http.Transport) =>
    success(pipe(Http.get(`${url}users/1`), Http.readText({ client: Http.client({ transport }) })));
  assertEquals(await read("http://localhost/", app), 'user {"id":"1"}');
  const peer = Server.router({
    "GET /users/1": (_, { remoteAddr }) => new Response((remoteAddr as Deno.NetAddr).hostname),
  });
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, peer);
  assertEquals(await read(`http://127.0.0.1:${server.addr.port}/`), "127.0.0.1");

  using dir = tempDir();
  Deno.writeTextFileSync(
    dir("main.ts"),
    `import * as Server from "@penstock/fp/http/server";
    export default { fetch: Server.router({ "GET /users/:id": (_, { params }) => new Response(params.id) }) } satisfies Deno.ServeDefaultExport;`,
  );
  await using child = deno([
    "serve",
    "--check",
    `--config=${ROOT}deno.json`,
    "--host=127.0.0.1",
    "--port=0",
    dir("main.ts"),
  ]);
  await child.prints("Listening on");
  assertEquals(await read(/http:\S+/.exec(child.printed.stderr)![0]), "1");
});
