// Services that are tested by passing plain functions, as in the worked examples of the Go libraries.

import { Either, Http, IO, pipe, TaggedError } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals } from "@std/assert";
import { z } from "zod";
import { journal, success } from "./_helpers.ts";

interface Shop {
  save: IO<Error, unknown>;
  email: IO<Error, unknown>;
  record: (event: string) => IO<never, unknown>;
}

const placeOrder = IO.gen(function* () {
  const { save, email, record } = yield* IO.ask<Shop>();
  yield* pipe(save, IO.mapError(Either.wrapError("failed to save order")));
  yield* pipe(email, IO.catchAll(() => record("email_failed")));
  yield* record("order_placed");
  return "Success";
});

const fine = IO.succeed(undefined);
const outcome = (env: Shop) =>
  success(IO.run(pipe(placeOrder, IO.catchAll(({ message }) => IO.succeed(message))), { env }));

Deno.test("a table of services decides what an order does", async () => {
  for (
    const [services, expected, events] of [
      [{}, "Success", ["order_placed"]],
      [{ save: IO.fail(new Error("connection timeout")) }, "failed to save order: connection timeout", []],
      [{ email: IO.fail(new Error("email service unavailable")) }, "Success", ["email_failed", "order_placed"]],
    ] as [Partial<Shop>, string, string[]][]
  ) {
    const { log, note } = journal();
    assertEquals([await outcome({ save: fine, email: fine, record: note, ...services }), log], [expected, events]);
  }
});

Deno.test("after three failures, a circuit breaker spares the service", async () => {
  const { log, note } = journal();
  const failing = pipe(note("tried"), IO.flatMap(() => IO.fail(new Error("service unavailable"))));
  const env = { save: IO.circuitBreaker({ failures: 3, resetAfter: 60_000 })(failing), email: fine, record: note };
  const unavailable = [];
  for (let count = 0; count < 5; count++) {
    unavailable.push(await outcome(env) === "failed to save order: service unavailable");
  }
  assertEquals([unavailable, log.length], [[true, true, true, false, false], 3]);
});

Deno.test("a web service is driven by the client, with no socket and no mock", async () => {
  class NoUser extends TaggedError {
    readonly _tag = "NoUser";
  }
  const [welcomed, logged] = [journal(), journal()];
  const create = IO.fn(function* (request: Request) {
    const user = yield* Server.readJson(request, { schema: z.object({ name: z.string(), email: z.string() }) });
    const { welcome } = yield* IO.ask<{ welcome: typeof welcomed.note }>();
    yield* welcome(user.email);
    return Response.json({ id: 99, ...user }, { status: 201 });
  });
  const find = (id: string): IO<NoUser, Response> =>
    id === "1" ? IO.succeed(Response.json({ name: "Alice" })) : IO.fail(new NoUser());
  const transport = pipe(
    Server.router({
      "GET /users/:id": Server.handle((_, { params }) => find(params.id), { errors: { NoUser: 404 } }),
      "POST /users": Server.handle(create, { env: { welcome: welcomed.note } }),
    }),
    Server.withLogging((event) => event.type === "end" && logged.log.push(event.status)),
  );
  const send = Http.send({ client: Http.client({ baseUrl: "http://shop", transport }) });
  const requests = [
    Http.get("users/1"),
    pipe(Http.post("users"), Http.jsonBody({ email: "new@example.com", name: "New User" })),
    Http.get("users/2"),
  ];
  await success(IO.forEach(requests, send));
  assertEquals([logged.log, welcomed.log], [[200, 201, 404], ["new@example.com"]]);
});
