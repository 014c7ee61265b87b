#!/usr/bin/env -S deno run
// Testing with no mocks. A service is a plain function in the environment, and a server is a function from Request to
// Response, so a test passes its own. This needs no permission at all.

import { Either, Http, IO, pipe } from "@penstock/fp";
import { assertEquals } from "@std/assert";

interface Env {
  readonly api: Http.Client;
  readonly alert: (text: string) => IO<never, unknown>;
}

const checkStock = IO.fn(function* (item: string) {
  const { api, alert } = yield* IO.ask<Env>();
  const count = yield* pipe(Http.get("/stock"), Http.query({ item }), Http.readJson({ client: api, schema: isCount }));
  if (count === 0) yield* alert(`${item} is sold out`);
  return count;
});

function isCount(value: unknown): value is number {
  return Number.isInteger(value);
}

const answers = [new Response("Busy", { status: 503 }), Response.json(0)];
const alerts: string[] = [];
const env: Env = {
  api: Http.client({ baseUrl: "https://shop.example", retry: { delay: 0 }, transport: () => answers.shift()! }),
  alert: (text) => IO.sync(() => alerts.push(text)),
};

assertEquals(await IO.run(checkStock("tea"), { env }), Either.right(0));
assertEquals(alerts, ["tea is sold out"]);
console.log("After one retry, the alerts were", alerts);

// A service that hangs is just as easy to pass. Each call times out, and after two the circuit breaker spares it.
const breaker = IO.circuitBreaker({ failures: 2, resetAfter: 60_000 });
const guarded = pipe(checkStock("tea"), IO.timeout(5), breaker, IO.catchAll((error) => IO.succeed(error._tag)));
const hanging: Env = { ...env, api: Http.client({ ...env.api, transport: () => new Promise(() => {}) }) };

const outcomes = await IO.run(IO.all([guarded, guarded, guarded], { concurrency: 1 }), { env: hanging });
assertEquals<unknown>(outcomes, Either.right(["TimeoutError", "TimeoutError", "CircuitOpenError"]));
console.log("With a service that hangs:", Either.getOrThrow(outcomes));
