import { Http, pipe } from "@penstock/fp";
import { assertEquals, assertFalse, assertStringIncludes, assertThrows } from "@std/assert";
import { gzipSync } from "node:zlib";
import * as v from "valibot";
import { z } from "zod";
import { failure, success, until, utf16, utf8 } from "../tests/_helpers.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";

const answering = (body: BodyInit | null, type: string, status = 200) =>
  serve(() => new Response(body, { status, headers: { "content-type": type } }));

Deno.test("text is decoded by its mark, then its charset, then as UTF-8", async () => {
  for (
    const [body, type] of [
      [utf16("é", "be"), "text/plain; charset=iso-8859-1"],
      [new Uint8Array([0xe9]), 'text/plain; Charset="ISO-8859-1"'],
      [utf8("é"), "text/plain; charset=unheard-of"],
      [utf8("é"), "text/plain;;;="],
    ] as const
  ) {
    await using server = answering(body, type);
    assertEquals(await success(pipe(Http.get(server.url), Http.readText())), "é", type);
  }
  await using server = answering(new Uint8Array([0xe9]), "text/plain");
  await failure(pipe(Http.get(server.url), Http.readText()), "DecodeError");
  assertEquals(await success(pipe(Http.get(server.url), Http.readText({ encoding: "latin1" }))), "é");
});

Deno.test("HTML or nothing in place of JSON names the status, the type and the first bytes", async () => {
  await using proxy = answering("<!doctype html>\n<title>Sign in</title>", "text/html; charset=utf-8");
  const { message } = await failure(pipe(Http.get(proxy.url), Http.readJson()), "DecodeError");
  assertStringIncludes(message, 'status 200 and the type "text/html", and starts "<!doctype html> <title>Sign in');
  assertEquals(proxy.hits, 1);
  await using empty = answering(null, "application/json", 204);
  assertStringIncludes(
    (await failure(pipe(Http.get(empty.url), Http.readJson()), "DecodeError")).message,
    "empty. The response has the status 204",
  );
});

Deno.test("a schema mismatch lists each field, with Zod and with Valibot", async () => {
  await using server = answering('{ "id": "1" }', "application/json");
  for (
    const schema of [z.object({ id: z.number(), name: z.string() }), v.object({ id: v.number(), name: v.string() })]
  ) {
    const error = await failure(pipe(Http.get(server.url), Http.readJson({ schema })), "DecodeError");
    assertEquals(error.issues.map(({ path }) => path), [["id"], ["name"]]);
    assertStringIncludes(error.message, `Cannot GET "${server.url}/"`);
  }
});

Deno.test("decode() goes by the Content-Type", async () => {
  for (
    const [body, type, expected] of [
      ["[1]", "application/problem+json", [1]],
      ["[1]", "text/plain", "[1]"],
      ["<a/>", "application/xml", "<a/>"],
      ["a=1&a=2&b=", "application/x-www-form-urlencoded", { a: ["1", "2"], b: "" }],
      ["hi", "image/png", utf8("hi")],
      [null, "application/json", undefined],
    ] as const
  ) {
    await using server = answering(body, type, body ? 200 : 204);
    assertEquals(await success(pipe(Http.get(server.url), Http.decode())), expected);
  }
});

Deno.test("maxBytes counts decoded bytes: the limit passes, and one more does not", async () => {
  const body = new Uint8Array(100_000);
  const zipped = new Uint8Array(gzipSync(body));
  for (
    const respond of [
      () => new Response(body),
      () => new Response(new Blob([body]).stream().pipeThrough(new TransformStream())),
      () => new Response(zipped, { headers: { "content-encoding": "gzip" } }),
    ]
  ) {
    await using server = serve(respond);
    const read = (maxBytes: number) =>
      pipe(Http.get(server.url), Http.readBytes({ client: Http.client({ maxBytes }) }));
    assertEquals((await success(read(100_000))).length, 100_000);
    assertEquals((await failure(read(99_999), "TooLargeError")).limit, 99_999);
    assertEquals(server.hits, 2);
  }
});

Deno.test("a declared length past the limit is refused at once, and its connection closed", async () => {
  await using server = serveRaw(() => ({ write: head(2 ** 40) }));
  assertStringIncludes(
    (await failure(pipe(Http.get(server.url), Http.readBytes()), "TooLargeError")).message,
    "64 MiB",
  );
  await until(() => server.open === 0);
  assertEquals(
    (await success(pipe(Http.head(server.url), Http.readFull()))).headers.get("content-length"),
    `${2 ** 40}`,
  );
});

Deno.test("a StatusError keeps 64 KiB of the body, frees the connection, and holds no credential", async () => {
  const more = "set-cookie: id=SECRET\r\nx-request-id: 7\r\n";
  await using server = serveRaw(() => ({ write: head(10_000_000, "404 Not Found", more) + "x".repeat(200_000) }));
  const error = await failure(pipe(Http.get(`${server.url}/a?key=SECRET`), Http.readText()), "StatusError");
  assertEquals(error.message, `Cannot GET "${server.url}/a": the server answered 404 Not Found`);
  assertEquals([error.body.length, error.headers.get("x-request-id")], [65_536, "7"]);
  assertFalse(JSON.stringify(error).includes("SECRET"));
  await until(() => server.open === 0);
});

Deno.test("send() gives any status, with a body that needs no reading and honest headers", async () => {
  const zipped = gzipSync("teapot");
  const write = new Uint8Array([...utf8(head(zipped.length, "999 Odd", "content-encoding: gzip\r\n")), ...zipped]);
  await using server = serveRaw(() => ({ write }));
  const response = await success(pipe(Http.get(server.url), Http.send()));
  assertEquals([response.status, response.ok, response.url], [999, false, `${server.url}/`]);
  assertEquals([response.headers.get("content-encoding"), await response.text()], [null, "teapot"]);
  await success(pipe(Http.get(server.url), Http.send()));
});

Deno.test("send() keeps Content-Encoding on a body that is still compressed", async () => {
  const zipped = new Uint8Array(gzipSync("text"));
  await using server = serveRaw(() => ({
    write: new Uint8Array([...utf8(head(zipped.length, "200 OK", "content-encoding: gzip\r\n")), ...zipped]),
  }));
  for (const headers of [{ range: "bytes=0-" }, { "accept-encoding": "identity" }]) {
    const response = await success(pipe(Http.get(server.url), Http.headers(headers), Http.send()));
    assertEquals([response.headers.get("content-encoding"), await response.bytes()], ["gzip", zipped]);
  }
});

Deno.test("secrets that the server echoes stay out of errors", async () => {
  await using server = serve(({ url, headers }) =>
    new Response(`${new URL(url).searchParams.get("api_key")} ${headers.get("authorization")} in London`, {
      status: url.includes("/403") ? 403 : 200,
      headers: { link: `<${url}>; rel="next"` },
    })
  );
  const read = (path: string) =>
    pipe(
      Http.get(server.url + path),
      Http.query({ api_key: "SECRET/1", city: "London" }),
      Http.headers({ authorization: "Bearer SECRET2" }),
      Http.readJson(),
    );
  const errors = [await failure(read("/403"), "StatusError"), await failure(read("/200"), "DecodeError")] as const;
  assertFalse(JSON.stringify(errors).includes("SECRET"), JSON.stringify(errors));
  assertStringIncludes(errors[0].body, "in London");
});

Deno.test("every reader refuses a request or a client in place of its options", () => {
  const { send, readFull, readBytes, readText, readJson, decode, readStream, readPages, readEvents } = Http;
  for (const read of [send, readFull, readBytes, readText, readJson, decode, readStream, readPages, readEvents]) {
    assertThrows(() => read(Http.get("/") as never), TypeError, "a reader takes options first");
    assertThrows(() => read(Http.client() as never), TypeError, "a client goes inside the options");
  }
});
