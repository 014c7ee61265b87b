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
