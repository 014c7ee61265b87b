import { File, Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { failure, start, success, tempDir, until } from "../tests/_helpers.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";

const stream = (url: string, options: Http.ClientOptions = {}) =>
  pipe(Http.get(url), Http.readStream({ client: Http.client({ retry: { delay: 0 }, ...options }) }));

Deno.test("readStream retries until the headers come, and saves a body of any size", async () => {
  const body = "x".repeat(1_000_000);
  await using server = serve((_, hit) => new Response(body, { status: hit < 3 ? 503 : 200 }));
  using dir = tempDir();
  await success(pipe(stream(server.url, { maxBytes: 10 }), Stream.into(File.sink(dir("a")))));
  assert(Deno.readTextFileSync(dir("a")) === body);
  assertEquals(server.hits, 3);
});

Deno.test("readStream fails on a status outside 2xx, and is empty for a response with no body", async () => {
  await using server = serve((_, hit) =>
    hit === 1 ? new Response("gone", { status: 410 }) : new Response(null, { status: 204 })
  );
  assertEquals((await failure(Stream.collect(stream(server.url)), "StatusError")).body, "gone");
  assertEquals(await success(Stream.collect(stream(server.url))), []);
});

Deno.test("a cut body is a failure that no retry hides, and leaves no file", async () => {
  await using server = serveRaw(() => ({ write: `${head(10)}half`, hangUp: true }));
  using dir = tempDir();
  await failure(pipe(stream(server.url), Stream.retry(), Stream.into(File.sink(dir("a")))), "NetworkError");
  assertEquals([server.hits, dir.names()], [1, []]);
});

Deno.test("a stall, an early stop and a cancellation each close the connection", async () => {
  await using server = serveRaw(() => ({ write: `${head(10)}half` }));
  const stalled = await failure(Stream.collect(stream(server.url, { timeout: 1_000 })), "TimeoutError");
  assertStringIncludes(stalled.message, "the body stalled");
  await success(pipe(stream(server.url), Stream.take(1), Stream.collect));
  const cancel = start(pipe(stream(server.url), Stream.forEach(() => IO.never)));
  await until(() => server.hits === 3);
  await cancel();
  await until(() => server.open === 0);
});
