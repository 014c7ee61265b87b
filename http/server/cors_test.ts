import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertThrows } from "@std/assert";
import { ask, ok, serving } from "../../tests/_serving.ts";

const origin = "https://app.example";
const preflight = (method = "PUT", from = origin) => ({
  method: "OPTIONS",
  headers: {
    "origin": from,
    "access-control-request-method": method,
    "access-control-request-headers": "authorization",
  },
});
const corsOf = ({ headers }: { headers: Headers }) =>
  Object.fromEntries(
    [...headers].filter(([name]) => /^(access-control|vary)/.test(name)).map((
      [name, value],
    ) => [name.replace("access-control-", ""), value]),
  );

Deno.test("a preflight is answered before auth, and any other OPTIONS is not", async () => {
  const app = pipe(
    ok,
    Server.withAuth(() => false),
    Server.withCors([origin], { credentials: true, maxAge: 60_000, methods: ["put"] }),
  );
  const answer = await ask(app, "/", preflight());
  assertEquals([answer.status, corsOf(answer)], [204, {
    "allow-origin": origin,
    "allow-credentials": "true",
    "allow-methods": "PUT",
    "allow-headers": "authorization",
    "max-age": "60",
    "vary": "Access-Control-Request-Headers, Origin",
  }]);
  const refused = await ask(app, "/", preflight("PUT", "https://evil.example"));
  assertEquals([refused.status, corsOf(refused)], [403, { vary: "Origin" }]);
  assertEquals((await ask(app, "/", { method: "OPTIONS", headers: { origin } })).status, 401);
});

Deno.test("only a listed origin is let in, whatever the handler says, and Vary is kept", async () => {
  const open = () => new Response("", { headers: { "access-control-allow-origin": "*", "vary": "Accept" } });
  for (const origins of [origin, [origin, "http://localhost:3000"], (from: string) => from === origin]) {
    const app = Server.withCors(origins, { expose: ["ETag"] })(open);
    assertEquals(corsOf(await ask(app, "/", { headers: { origin } })), {
      "allow-origin": origin,
      "expose-headers": "ETag",
      "vary": "Accept, Origin",
    });
    for (const other of [{ origin: `${origin}.evil.example` }, { origin: "null" }, undefined]) {
      assertEquals(corsOf(await ask(app, "/", { headers: other })), { vary: "Accept, Origin" });
    }
  }
  assertEquals(corsOf(await ask(Server.withCors("*")(ok))), { "allow-origin": "*" });
});

Deno.test("CORS headers are on a 400, a 401, a 404, a 500 and a timeout, on either side of recover and withTimeout", async () => {
  const routes = Server.router({
    "/401": Server.withAuth(() => false)(ok),
    "/500": () => Promise.reject("bug"),
    "/504": Server.handle(() => IO.never),
  });
  const [cors, timeout, recover] = [Server.withCors(origin), Server.withTimeout(50), Server.recover({ onError() {} })];
  for (
    const app of [
      pipe(routes, timeout, recover, cors),
      pipe(routes, cors, timeout, recover),
      pipe(routes, timeout, cors),
    ]
  ) {
    await using server = await serving(app);
    for (const [path, status] of [["/%zz", 400], ["/401", 401], ["/404", 404], ["/500", 500], ["/504", 504]] as const) {
      const answer = await server.get(path, { headers: { origin } });
      assertEquals([answer.status, corsOf(answer)["allow-origin"]], [status, origin]);
    }
  }
});

Deno.test("a route with its own withCors gets its preflights, and no other route does", async () => {
  const app = Server.router({
    "PUT /a": pipe(ok, Server.withCors("*"), Server.withLogging(() => {})),
    "DELETE /a": ok,
  });
  assertEquals([(await ask(app, "/a", preflight("PUT"))).status, (await ask(app, "/a", preflight("DELETE"))).status], [
    204,
    405,
  ]);
});

Deno.test("* with credentials, and what is not an origin, are misuse", () => {
  assertThrows(() => Server.withCors("*", { credentials: true }), TypeError);
  for (
    const wrong of [
      "*",
      "app.example",
      `${origin}/`,
      "https://*.example",
      "https://App.example",
      `${origin}:443`,
      "null",
    ]
  ) {
    assertThrows(() => Server.withCors([wrong]), TypeError, "not an origin");
  }
});
