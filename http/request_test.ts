import { Either, Http, pipe } from "@penstock/fp";
import { assertEquals, assertFalse, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import { failure, SEEDED, success } from "../tests/_helpers.ts";
import { serve } from "../tests/_servers.ts";

const built = (request: Http.HttpRequest, options?: Http.ClientOptions) =>
  Either.getOrThrow(Http.toRequest(request, { client: Http.client(options) }));

Deno.test("baseUrl keeps its path and query, with or without slashes on either side", () => {
  for (const baseUrl of ["https://h.test/v1", "https://h.test/v1/"]) {
    for (const path of ["users", "/users", "//users"]) {
      assertEquals(built(Http.get(path), { baseUrl }).url, "https://h.test/v1/users");
    }
    assertEquals(built(Http.get(""), { baseUrl }).url, baseUrl);
    assertEquals(built(Http.get("users:search"), { baseUrl }).url, "https://h.test/v1/users:search");
  }
  assertEquals(
    built(Http.get("a?x=1#top"), { baseUrl: "https://h.test/v1?key=k" }).url,
    "https://h.test/v1/a?key=k&x=1",
  );
});

Deno.test("any text in a query or a form stays that text", async () => {
  const text = fc.string({ unit: "binary" });
  await fc.assert(
    fc.asyncProperty(text, text, async (name, value) => {
      const request = built(
        pipe(Http.post("https://h.test"), Http.query({ [name]: value }), Http.formBody({ [name]: value })),
      );
      assertEquals([...new URL(request.url).searchParams], [[name, value]]);
      assertEquals([...new URLSearchParams(await request.text())], [[name, value]]);
    }),
    SEEDED,
  );
});

Deno.test("query() replaces its own names, keeps the spelling of others, and changes no input", () => {
  const first = pipe(Http.get("https://h.test/?sig=a%20b~&page=0"), Http.query({ page: 1, skip: null, on: false }));
  const second = pipe(first, Http.query(new URLSearchParams("page=2&page=3")));
  assertEquals(built(first).url, "https://h.test/?sig=a%20b~&page=1&on=false");
  assertEquals(built(second).url, "https://h.test/?sig=a%20b~&page=2&page=3&on=false");
  assertThrows(() => Http.query({ filter: {} as never }), TypeError, '"filter"');
});

Deno.test("the method goes out in upper case, and undefined headers not at all", async () => {
  await using server = serve(({ method, headers }) =>
    Response.json([method, ...["a", "b", "c"].map((name) => headers.get(name))])
  );
  const client = Http.client({ baseUrl: server.url, headers: { A: "client", B: "client", C: undefined } });
  const request = pipe(Http.request("patch", "/"), Http.headers({ a: "token\n", b: undefined }));
  assertEquals(await success(pipe(request, Http.readJson({ client }))), ["PATCH", "token", "client", null]);
});

Deno.test("a body's type gives way to a header, whichever came first", () => {
  const own = Http.headers({ "Content-Type": "application/merge-patch+json" });
  const typeOf = (request: Http.HttpRequest) => built(request).headers.get("content-type");
  assertEquals(typeOf(pipe(Http.patch("https://h.test"), own, Http.jsonBody({}))), "application/merge-patch+json");
  assertEquals(typeOf(pipe(Http.patch("https://h.test"), Http.textBody(""), Http.jsonBody({}))), "application/json");
});

Deno.test("credentials in a URL become a Basic header", () => {
  const request = built(Http.get("https://ada:p%40ss@h.test/"));
  assertEquals([request.url, request.headers.get("authorization")], ["https://h.test/", `Basic ${btoa("ada:p@ss")}`]);
});

Deno.test("a request that cannot be built is refused unsent, with its cause and no secret", async () => {
  let sent = 0;
  const transport = () => new Response(`${sent++}`);
  const url = "https://ada:SECRET@h.test/a?key=SECRET";
  const cases: [Http.HttpRequest, string, Http.ClientOptions?][] = [
    [Http.get("/users?key=SECRET"), "baseUrl"],
    [Http.get("https://ada:SECRET#SECRET@h.test/"), "not a valid URL"],
    [Http.get("https://ada:SECRET@h .test/?SECRET"), "not a valid URL"],
    [Http.get("ada:SECRET@h.test/a"), "http://"],
    [Http.get("file:///etc/hostname"), "http://"],
    [Http.get("data:text/plain,SECRET"), "http://"],
    [Http.get("users/%2e%2e/../admin"), "leads out", { baseUrl: "https://h.test/v1" }],
    [Http.get("users"), "baseUrl", { baseUrl: "localhost:8000?SECRET" }],
    [Http.request("GET /", url), "method"],
    [pipe(Http.get(url), Http.headers({ "x-key": "SECRET\r\nevil: 1" })), '"x-key"'],
    [pipe(Http.get(url), Http.headers({ "x-key": "SECRET🌊" })), "Latin-1"],
    [pipe(Http.get(url), Http.headers({ "x-key: SECRET": "" })), "name"],
    [pipe(Http.get(url), Http.textBody("SECRET")), "cannot have a body"],
    [pipe(Http.post(url), Http.jsonBody({ n: 1n })), "bigint"],
    [pipe(Http.post(url), Http.body({ a: 1 } as never)), "Http.jsonBody"],
  ];
  for (const [request, cause, options] of cases) {
    const error = await failure(
      pipe(request, Http.send({ client: Http.client({ ...options, transport }) })),
      "RequestError",
    );
    assertStringIncludes(error.message, cause);
    assertFalse(Deno.inspect(error).includes("SECRET"), error.message);
  }
  assertEquals(sent, 0);
});

Deno.test("client() throws for options that are misuse", () => {
  for (const options of [{ timeout: NaN }, { maxBytes: -1 }, { retry: { times: 1.5 } }]) {
    assertThrows(() => Http.client(options), RangeError);
  }
  assertThrows(() => Http.client({ retry: false as never }), TypeError, "{ times: 0 }");
});

Deno.test("a client's Content-Type labels only a body that is of its kind", () => {
  const typeOf = (body: (self: Http.HttpRequest) => Http.HttpRequest) =>
    built(body(Http.post("https://h.test")), { headers: { "content-type": "application/vnd.api+json" } }).headers.get(
      "content-type",
    )!;
  assertEquals([Http.jsonBody({}), Http.body("{}")].map(typeOf), Array(2).fill("application/vnd.api+json"));
  assertEquals(typeOf(Http.formBody({})), "application/x-www-form-urlencoded");
  assertStringIncludes(typeOf(Http.body(new FormData())), "boundary=");
});
