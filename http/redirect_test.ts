import { Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { failure, success } from "../tests/_helpers.ts";
import { serve } from "../tests/_servers.ts";

/** Redirects as its query says, or else describes the request. */
async function mirror(request: Request) {
  const query = new URL(request.url).searchParams;
  const body = await request.text();
  if (query.has("to")) {
    return new Response("moved", {
      status: Number(query.get("status") ?? 302),
      headers: { location: query.get("to")! },
    });
  }
  const headers = ["authorization", "x-api-key", "cache-control", "content-type"].filter((name) =>
    request.headers.has(name)
  );
  return Response.json({ method: request.method, body, headers });
}

Deno.test("headers go only to the origin that they were meant for", async () => {
  await using home = serve(mirror);
  await using other = serve(mirror);
  const client = Http.client({ baseUrl: home.url, headers: { "x-api-key": "k" } });
  const seenAt = async (request: Http.HttpRequest) => {
    const sent = pipe(
      request,
      Http.headers({ authorization: "a", "cache-control": "no-cache" }),
      Http.readJson({ client }),
    );
    return (await success(sent) as { headers: string[] }).headers;
  };
  const via = (to: string) => pipe(Http.get("/"), Http.query({ to }));
  assertEquals(await seenAt(via("/here")), ["authorization", "x-api-key", "cache-control"]);
  assertEquals(await seenAt(via(other.url)), ["cache-control"]);
  assertEquals(await seenAt(via(`${other.url}/?to=${home.url}`)), ["cache-control"]);
  assertEquals(await seenAt(Http.get(other.url)), ["authorization", "cache-control"]);
});

Deno.test("301, 302 and 303 turn a POST into a GET, and 307 and 308 keep it", async () => {
  await using server = serve(mirror);
  for (const status of [301, 302, 303, 307, 308]) {
    const request = pipe(Http.post(server.url), Http.query({ to: "/end", status }), Http.textBody("data"));
    const response = await success(pipe(request, Http.send()));
    assertEquals([response.url, response.redirected], [`${server.url}/end`, true]);
    assertEquals(
      await response.json(),
      status < 307
        ? { method: "GET", body: "", headers: [] }
        : { method: "POST", body: "data", headers: ["content-type"] },
    );
  }
});

Deno.test("a redirect to another scheme, in a loop, or of a stream is refused and not retried", async () => {
  await using server = serve(mirror);
  const toFile = pipe(Http.get(server.url), Http.query({ to: "file:///etc/hostname" }), Http.readText());
  assertStringIncludes((await failure(toFile, "RequestError")).message, "file:///etc/hostname");
  const stream = pipe(Http.put(server.url), Http.query({ to: "/", status: 307 }), Http.body(new Blob(["x"]).stream()));
  assertStringIncludes((await failure(pipe(stream, Http.readText()), "RequestError")).message, "only once");
  assertEquals(server.hits, 2);

  await using loop = serve((request) => Response.redirect(request.url));
  assertStringIncludes((await failure(pipe(Http.get(loop.url), Http.readText()), "RequestError")).message, "20 times");
  assertEquals(loop.hits, 21);
});

Deno.test('with redirect: "manual", a 3xx is the response of every reader, and nothing is followed', async () => {
  await using server = serve(mirror);
  const client = Http.client({ baseUrl: server.url, redirect: "manual" });
  const request = pipe(Http.post("/"), Http.query({ to: "/next?state=1", status: 307 }));
  const response = await success(pipe(request, Http.send({ client })));
  assertEquals([response.status, response.headers.get("location"), response.redirected], [307, "/next?state=1", false]);
  const full = await success(pipe(request, Http.readFull({ client })));
  assertEquals([full.status, full.headers.get("location")], [307, "/next?state=1"]);
  assertEquals(await success(pipe(request, Http.readText({ client }))), "moved");
  assertEquals(await success(pipe(request, Http.readStream({ client }), Stream.lines(), Stream.collect)), ["moved"]);
  assertEquals(server.hits, 4);

  await failure(pipe(request, Http.query({ status: 400 }), Http.readText({ client })), "StatusError");
  assertEquals((await success(IO.fromEither(Http.toRequest(request, { client })))).redirect, "manual");
  assertThrows(() => Http.client({ redirect: "error" as "manual" }), TypeError, '"follow" or "manual"');
});
