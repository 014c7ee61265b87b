import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertMatch } from "@std/assert";
import { stub } from "@std/testing/mock";

const routes = Server.router({
  "GET /id": (_, { requestId }) => new Response(requestId),
  "GET /moved": () => Response.redirect("http://localhost/id"),
  "GET /bug": () => JSON.parse(""),
  "GET /late": Server.handle(() => IO.never),
  "GET /down": Server.handle(() => IO.fail({ _tag: "Down" as const }), { errors: { Down: 503 } }),
});
const get = (app: Server.App, path: string, id: string) =>
  app(new Request(`http://localhost${path}`, { headers: { "x-request-id": id } }));

Deno.test("withRequestId() takes a usable id, and otherwise makes one", async () => {
  const app = pipe(routes, Server.middleware((request, _, next) => next(new Request(request))), Server.withRequestId());
  for (const id of ["a_b-1234", "x".repeat(64)]) assertEquals(await (await get(app, "/id", id)).text(), id);
  for (const id of ["", "short", "x".repeat(65), "two words", "%s%s%s%s"]) {
    assertMatch(await (await get(app, "/id", id)).text(), /^[\da-f-]{36}$/);
  }
});

Deno.test("the id is on every response, log line and report of a 5xx, wherever the middleware stands", async () => {
  const around = [Server.withTimeout(5), Server.withLogging(), Server.recover()] as const;
  for (
    const app of [pipe(routes, ...around, Server.withRequestId()), pipe(routes, Server.withRequestId(), ...around)]
  ) {
    using log = stub(console, "log");
    using error = stub(console, "error");
    for (const path of ["/id", "/moved", "/bug", "/late", "/down", "/none", "/%"]) {
      assertEquals((await get(app, path, "the-same-id")).headers.get("x-request-id"), "the-same-id", path);
      assertMatch(`${log.calls.at(-1)!.args[1]}`, / ms the-same-id$/);
    }
    assertEquals(error.calls.map(({ args }) => args[0]), Array(2).fill("Request the-same-id:"));
  }
});
