import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals } from "@std/assert";
import { ask, ok } from "../../tests/_serving.ts";

Deno.test("firstOf keeps every cookie of a refusal", async () => {
  const cookies = Server.after(({ headers }) => ["a=1", "b=2"].forEach((each) => headers.append("set-cookie", each)));
  const app = Server.firstOf(cookies(Server.router({ "GET /a": ok })), Server.empty);
  assertEquals((await ask(app, "/none")).headers.getSetCookie(), ["a=1", "b=2"]);
  assertEquals((await ask(app, "/a", { method: "PUT" })).headers.getSetCookie(), ["a=1", "b=2"]);
});

Deno.test("a failure that becomes a 401 has a challenge: its own, that of withAuth, or Bearer", async () => {
  const challengeOf = async (Expired: Server.ErrorResponse<unknown>, around?: Server.Middleware) => {
    const app = Server.handle(() => IO.fail({ _tag: "Expired" as const }), { errors: { Expired } });
    return (await ask(around?.(app) ?? app)).headers.get("www-authenticate");
  };
  const basic = Server.withAuth(() => true, { challenge: 'Basic realm="x"' });
  const bare = () => new Response(null, { status: 401 });
  for (const response of [401, bare, () => Server.problem(401)]) assertEquals(await challengeOf(response), "Bearer");
  for (const response of [401, bare]) assertEquals(await challengeOf(response, basic), 'Basic realm="x"');
  assertEquals(
    await challengeOf(() => Server.problem(401, { headers: { "WWW-Authenticate": "DPoP" } }), basic),
    "DPoP",
  );
  assertEquals(await challengeOf(403), null);
});

Deno.test('with credentials, withCors spells out each "*"', async () => {
  const origin = "https://app.example";
  const all = { methods: ["*"], headers: ["*"], expose: ["*"], credentials: true };
  const app = pipe(
    () => new Response(null, { headers: { "x-total": "7", "set-cookie": "a=1" } }),
    Server.withCors(origin, all),
  );
  const asks = { "access-control-request-method": "PURGE", "access-control-request-headers": "authorization,x-a" };
  const { headers } = await ask(app, "/", { method: "OPTIONS", headers: { origin, ...asks } });
  assertEquals(
    ["access-control-allow-methods", "access-control-allow-headers", "vary"].map((name) => headers.get(name)),
    [
      "PURGE",
      "authorization,x-a",
      "Access-Control-Request-Method, Access-Control-Request-Headers, Origin",
    ],
  );
  assertEquals(
    (await ask(app, "/", { headers: { origin } })).headers.get("access-control-expose-headers"),
    "vary, x-total",
  );
});

Deno.test("negotiate takes an Accept with a charset", async () => {
  const app = Server.negotiate({ "application/json": ok });
  assertEquals((await ask(app, "/", { headers: { accept: "application/json; charset=utf-8" } })).status, 200);
});
