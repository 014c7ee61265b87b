import { Either, Http, pipe } from "@penstock/fp";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { inspect } from "node:util";
import { failure, success, utf16, utf8 } from "../tests/_helpers.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";

const ANY = Http.get("https://h.test");
const answering = (body: BodyInit, type: string, status = 200) => ({
  client: Http.client({ transport: () => new Response(body, { status, headers: { "content-type": type } }) }),
});

Deno.test("for JSON, valid UTF-8 wins over the charset", async () => {
  const latin = "application/json; charset=ISO-8859-1";
  for (
    const [body, type] of [
      [utf8('"é"'), latin],
      [utf8('"é"'), "text/plain; charset=windows-1251"],
      [utf8('"é"'), "application/json; charset=utf-16"],
      [new Uint8Array([34, 0xe9, 34]), latin],
      [utf16('"\\u00e9"', "be", ""), "application/json; charset=utf-16be"],
    ] as const
  ) assertEquals(await success(pipe(ANY, Http.readJson(answering(body, type)))), "é", type);
  assertEquals(await success(pipe(ANY, Http.readText(answering('"é"', latin)))), '"é"');
  assertEquals((await failure(pipe(ANY, Http.readText(answering('"é"', latin, 404))), "StatusError")).body, '"é"');
  assertEquals(await success(pipe(ANY, Http.readText(answering("é", "text/csv; header; charset=latin1")))), "Ã©");
  assertEquals(await success(pipe(ANY, Http.readJson({ ...answering('"é"', latin), encoding: "latin1" }))), "Ã©");
});

Deno.test("a form's escapes are read in its charset, and are a failure if they spell no text", async () => {
  const read = (body: string, more = "") =>
    pipe(ANY, Http.decode(answering(body, `application/x-www-form-urlencoded${more}`)));
  assertEquals(await success(read("a=%E9+x&b=%C3%A9&c=5%", "; charset=latin1")), { a: "é x", b: "é", c: "5%" });
  assertEquals(await success(read("a=%83A", "; charset=shift_jis")), { a: "ア" });
  assertStringIncludes((await failure(read("a=%E9"), "DecodeError")).message, 'the field "a"');
});

Deno.test("bigInts keeps a 19-digit id on its way out and back", async () => {
  await using echo = serve(async (request) =>
    new Response(await request.text(), { headers: { "content-type": "text/json" } })
  );
  const record = { id: 1234567890123456789n, count: 1 };
  const request = pipe(Http.post(echo.url), Http.jsonBody(record, { bigInts: true }));
  for (const read of [Http.readJson, Http.decode]) {
    assertEquals(await success(pipe(request, read({ bigInts: true }))), record);
  }
});

Deno.test("a Location that comes twice counts once, and two that differ are refused", async () => {
  const follow = async (...locations: string[]) => {
    const lines = locations.map((location) => `location: ${location}\r\n`).join("");
    await using server = serveRaw((hit) => ({ write: hit === 1 ? head(0, "302 Found", lines) : head(0) }));
    const result = await pipe(Http.get(server.url), Http.readFull());
    return result._tag === "Right" ? result.right.url.slice(server.url.length) : result.left.message;
  };
  assertEquals(await follow("/next", "/next"), "/next");
  assertEquals(await follow("/a,b", "/a,b", "/a,b"), "/a,b");
  assertEquals(await follow("/Doe, Jane"), "/Doe,%20Jane");
  for (const two of [["/a", "/b"], ["a", "b"], ["a", "/b"]]) {
    assertStringIncludes(await follow(...two), "several Location");
  }
});

Deno.test("a Retry-After that comes twice is still honoured", async () => {
  for (const value of ["120", new Date(Date.now() + 1e6).toUTCString()]) {
    await using server = serveRaw(() => ({ write: head(0, "503 Busy", `retry-after: ${value}\r\n`.repeat(2)) }));
    await failure(pipe(Http.get(server.url), Http.readText()), "StatusError");
    assertEquals(server.hits, 1);
  }
});

Deno.test("a StatusError loses credentials, and no data that only looks like one", async () => {
  const bodyFor = async (name: string, text = "no 1234567") => {
    const request = pipe(ANY, Http.query({ [name]: 1234567 }));
    return (await failure(pipe(request, Http.readText(answering(text, "text/plain", 404))), "StatusError")).body;
  };
  for (
    const name of [
      "author_id",
      "coAuthor",
      "keyword",
      "monkey",
      "sort_key",
      "Idempotency-Key",
      "pageToken",
      "max_tokens",
    ]
  ) {
    assertEquals(await bodyFor(name), "no 1234567", name);
  }
  for (const name of ["key", "apikey", "oauth_token", "author_token", "Authorization", "client_secret", "authCode"]) {
    assertEquals(await bodyFor(name), "no …", name);
  }
  assertEquals(await bodyFor("key", "912345678 x%201234567"), "912345678 x%20…");
});

Deno.test("a body keeps its own Content-Type", async () => {
  await using server = serve(async (request) => new Response(`${(await request.formData()).get("a")}`));
  const form = new FormData();
  form.set("a", "1");
  const labelled = (type: string) =>
    pipe(Http.post(server.url), Http.headers({ "Content-Type": type }), Http.body(form), Http.readText());
  for (const type of ["multipart/form-data", "Multipart/Form-Data; boundary=mine"]) {
    assertEquals(await success(labelled(type)), "1");
  }
  await failure(labelled("multipart/related"), "RequestError");

  const transport = ({ headers }: Request) => new Response(headers.get("content-type"));
  const client = Http.client({ headers: { "content-type": "application/json" }, transport });
  const image = Http.body(new Blob(["x"], { type: "image/png" }));
  assertEquals(await success(pipe(Http.put(server.url), image, Http.readText({ client }))), "image/png");
});

Deno.test("a request's body that is sent on keeps its length, and is sent once", async () => {
  await using upstream = serve(async (request) =>
    Response.json([request.headers.get("content-length"), (await request.bytes()).length])
  );
  await using proxy = serve(async ({ body }) => {
    const forward = pipe(Http.put(upstream.url), Http.body(body!), Http.readJson());
    return Response.json([await success(forward), (await failure(forward, "RequestError")).message]);
  });
  for (const size of [5, 1_000_000]) {
    const [seen, again] = await (await fetch(proxy.url, { method: "PUT", body: new Uint8Array(size) })).json();
    assertEquals(seen, [`${size}`, size]);
    assertStringIncludes(again, "already been read");
  }
});

Deno.test("the user of a baseUrl goes to every URL of its origin, and to no other", async () => {
  const transport = ({ headers }: Request) => new Response(headers.get("authorization"));
  const client = Http.client({ baseUrl: "https://ada:pw@h.test/v1", transport });
  const sentTo = (url: string) => success(pipe(Http.get(url), Http.readText({ client })));
  for (const url of ["users", "https://h.test/v2"]) assertEquals(await sentTo(url), `Basic ${btoa("ada:pw")}`);
  assertEquals(await sentTo("https://bob@h.test/"), `Basic ${btoa("bob:")}`);
  for (const url of ["http://h.test/v1", "https://h.test:8443/v1", "https://other.test"]) {
    assertEquals(await sentTo(url), "");
  }
});

Deno.test("a StatusError keeps headers such as x-oauth-scopes to be read, and neither prints nor stores them", async () => {
  const headers = { "x-oauth-scopes": "repo", "x-api-key": "s3cret", "set-cookie": "id=s3cret", "x-trace": "t1" };
  const client = Http.client({ transport: () => new Response(null, { status: 403, headers }) });
  const error = await failure(pipe(Http.get("http://localhost/"), Http.readText({ client })), "StatusError");
  assertEquals([...error.headers.keys()], ["x-api-key", "x-oauth-scopes", "x-trace"]);
  const wrapped = Either.wrapError("Cannot sync")(error);
  for (const shown of [Deno.inspect(error), inspect(wrapped, { depth: 9 }), JSON.stringify(wrapped)]) {
    assertEquals([shown.includes("t1"), /s3cret|repo\b/.test(shown)], [true, false], shown);
  }
});
