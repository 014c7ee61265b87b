import { Either, File, Http, IO, pipe, TaggedError } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import * as Server from "@penstock/fp/http/server";
import * as Sql from "@penstock/fp/io/sql";
import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { z } from "zod";
import { ask, ok } from "../../tests/_serving.ts";

class Teapot extends TaggedError {
  readonly _tag = "Teapot";
}

Deno.test("a failure gets its status or its function's response, and only a 5xx is reported and kept from the client", async () => {
  const reported: unknown[] = [];
  const error = new Teapot("short and stout");
  const answer = async (Teapot: Server.ErrorResponse<Teapot>) =>
    (await ask(Server.handle(() => IO.fail(error), { errors: { Teapot }, onError: (error) => reported.push(error) })))
      .text;
  assertEquals(JSON.parse(await answer(409)).detail, "short and stout");
  assertEquals(
    await answer((error, { method }) => Promise.resolve(new Response(`${method} ${error._tag}`))),
    "GET Teapot",
  );
  assertEquals(reported, []);
  assertEquals([JSON.parse(await answer(503)), reported], [{ title: "Service Unavailable", status: 503 }, [error]]);
  assertThrows(() => Server.handle(() => IO.fail(error), { errors: { Teapot: 200 } }), RangeError);
});

Deno.test("the library's failures have defaults, and a fault in the server's own data is not blamed on the client", async () => {
  const upstream = (response: () => Response) =>
    pipe(
      Http.get("http://internal/"),
      Http.readJson({ client: Http.client({ transport: response, maxBytes: 9, retry: { times: 0 } }) }),
    );
  const files = File.memoryFS({ "secret.json": "{" });
  const cases: [IO<{ _tag: Exclude<string, never> }, unknown>, number][] = [
    [IO.fromEither(Convert.toInt('Cannot read "x"')), 400],
    [IO.fromEither(Convert.parseJson("{")), 400],
    [IO.fail(new Either.TooLargeError("too large", { limit: 1 })), 413],
    [pipe(IO.never, IO.timeout(0)), 504],
    [IO.fail(new IO.CircuitOpenError("open", { retryIn: 1_500 })), 503],
    [files.readJson("none"), 500],
    [files.readJson("secret.json"), 500],
    [pipe(files.readJson("secret.json", { maxBytes: 0 }), IO.mapError(Either.wrapError("Loading"))), 500],
    [upstream(() => new Response("<html>")), 500],
    [upstream(() => new Response("1234567890")), 500],
    [upstream(() => new Response("", { status: 404 })), 502],
    [Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT 1`, { schema: z.string() })), 500],
  ];
  for (const [io, expected] of cases) {
    const { status, text, headers } = await ask(
      Server.handle(() => pipe(io as IO<never, unknown>, IO.map(ok)), { onError() {} }),
    );
    assertEquals([status, "detail" in JSON.parse(text)], [expected, expected < 500], text);
    assertEquals(headers.get("retry-after"), expected === 503 ? "2" : null);
  }
});

Deno.test("the environment is provided, and a defect or an unmapped failure is thrown on", async () => {
  const greet = () => pipe(IO.ask<{ name: string }>(), IO.map(({ name }) => new Response(name)));
  assertEquals((await ask(Server.handle(greet, { env: { name: "Ada" } }))).text, "Ada");
  await assertRejects(
    () => ask(Server.handle(() => IO.promise(() => Promise.reject(new RangeError("bug"))))),
    RangeError,
  );
  await assertRejects(
    () => ask(Server.handle(() => IO.fail({ _tag: "constructor" } as never))),
    TypeError,
    "no response is mapped",
  );
});

Deno.test("a status for DecodeError does not show the server's own data, and the recover around it hears of that", async () => {
  const reported: unknown[] = [];
  const own = Server.handle(() => pipe(File.memoryFS({ secret: "{" }).readJson("secret"), IO.map(ok)), {
    errors: { DecodeError: 422 },
  });
  const { status, text } = await ask(pipe(own, Server.recover({ onError: (error) => reported.push(error) })));
  assertEquals([status, text.includes("secret"), reported.length], [500, false, 1]);
});

Deno.test("a middleware that was not called says so", () => {
  for (const uncalled of [Server.recover, Server.withLogging, Server.cancelOnDisconnect]) {
    const app = (uncalled as (handler: unknown) => Server.Middleware)(Server.router({}));
    assertThrows(() => app(new Request("http://localhost/") as never), TypeError, "lacks its parentheses");
  }
});

Deno.test("provide runs first for each request, and its value joins env for that one alone", async () => {
  const provide = IO.fn(function* (request: Request) {
    const { users } = yield* IO.ask<{ users: string[] }>();
    const user = users[Number(request.headers.get("authorization"))];
    return user ? { user } : yield* IO.fail({ _tag: "Unknown" as const });
  });
  const greet = IO.fn(function* () {
    yield* IO.sleep(1);
    const { user, users } = yield* IO.ask<{ user: string; users: string[] }>();
    return new Response(`${user} of ${users.length}`);
  });
  const app = Server.handle(greet, { provide, env: { users: ["Ada", "Bo"] }, errors: { Unknown: 401 } });
  const answers = await Promise.all(
    ["0", "1", "2"].map((authorization) => app(new Request("http://localhost/", { headers: { authorization } }))),
  );
  assertEquals([await answers[0]!.text(), await answers[1]!.text(), answers[2]!.status], ["Ada of 2", "Bo of 2", 401]);
});
