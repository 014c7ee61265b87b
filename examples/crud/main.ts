#!/usr/bin/env -S deno run --allow-net=127.0.0.1 --allow-read=. --allow-write=.
// Starts the users API with tokens that it makes up, calls it, and stops it. To leave it serving, see serve.ts.

import { File, Http, IO, pipe } from "@penstock/fp";
import { usersApi } from "./server.ts";

const tokens = { user: crypto.randomUUID(), admin: crypto.randomUUID() };

const tour = IO.fn(function* (port: number) {
  const call = IO.fn(function* (who: "nobody" | keyof typeof tokens, request: Http.HttpRequest) {
    const headers = { authorization: who === "nobody" ? undefined : `Bearer ${tokens[who]}` };
    const response = yield* pipe(
      request,
      Http.send({ client: Http.client({ baseUrl: `http://127.0.0.1:${port}`, headers }) }),
    );
    const text = yield* IO.promise(() => response.text());
    console.log(
      who.padEnd(7),
      `${request.method} ${request.url}`.padEnd(20),
      response.status,
      response.ok ? text : JSON.parse(text).detail,
    );
  });
  const post = (user: object) => pipe(Http.post("/users"), Http.jsonBody(user));

  yield* call("nobody", Http.get("/health"));
  yield* call("nobody", Http.get("/users"));
  yield* call("user", post({ name: "Alice", email: "alice@example.com" }));
  yield* call("user", post({ name: "Bob", email: "bob@example.com" }));
  yield* call("user", post({ name: "Robert", email: "Bob@example.com" }));
  yield* call("user", post({ name: " ", email: "nobody" }));
  yield* call("user", pipe(Http.put("/users/2"), Http.jsonBody({ name: "Robert", email: "bob@example.com" })));
  yield* call("user", Http.delete("/users/1"));
  yield* call("admin", Http.delete("/users/1"));
  yield* call("user", Http.get("/users/1"));
  yield* call("user", Http.get("/users?limit=10"));
});

await IO.main(File.withTempDir((dir) => {
  const listening = Promise.withResolvers<Deno.NetAddr>();
  const server = usersApi({ database: `${dir}/users.db`, tokens, port: 0, onListen: listening.resolve, log() {} });
  // The tour ends first, and that stops the server.
  return IO.race([server, pipe(IO.promise(() => listening.promise), IO.flatMap(({ port }) => tour(port)))]);
}, { dir: "." }));
