import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { failure, success, until, utf16 } from "../../tests/_helpers.ts";
import { ask, ok, serving } from "../../tests/_serving.ts";

const User = z.object({ name: z.string(), age: z.number() });
const echo = Server.handle((request) => pipe(Server.readJson(request, { schema: User }), IO.map(Response.json)));
const post = (body: BodyInit, type = "application/json", more = {}) => ({
  method: "POST",
  body,
  headers: { "content-type": type, ...more },
});
const chunked = (text: string) => new Blob([text]).stream();
const ADA = '{"name":"é","age":1}';

Deno.test("a bad body gets the right 4xx with its cause, and the server keeps serving", async () => {
  await using server = await serving(echo);
  for (
    const [init, status, cause] of [
      [post('{"name":"a",}'), 400, "trailing comma"],
      [post(""), 400, "empty"],
      [post(new Uint8Array([34, 0xe9, 34])), 400, "Send UTF-8"],
      [post(ADA, "text/plain"), 415, "application/json"],
      [{ method: "POST" }, 415, "application/json"],
      [post(ADA, "application/json", { "content-encoding": "gzip" }), 415, "compressed"],
      [post(ADA.padEnd(2 ** 20)), 413, "1 MiB"],
      [post(chunked(ADA.padEnd(2 ** 24))), 413, "1 MiB"],
    ] as const
  ) {
    const answer = await server.get("/", init);
    assertEquals([answer.status, answer.headers.get("content-type")], [status, "application/problem+json"]);
    assertStringIncludes(JSON.parse(answer.text).detail, cause);
  }
  for (
    const init of [
      post(ADA.padEnd(2 ** 20 - 1)),
      post(`\uFEFF${ADA}`, "application/vnd.x+json"),
      post(utf16(ADA, "le", ""), "application/json; charset=utf-16le"),
    ]
  ) {
    assertEquals((await server.get("/", init)).text, ADA, init.headers["content-type"]);
  }
  assertEquals(server.errors, []);
});

Deno.test("a 400 lists each invalid field", async () => {
  await using server = await serving(echo);
  const { issues } = JSON.parse((await server.get("/", post("{}"))).text);
  assertEquals(issues.map(({ path }: { path: string[] }) => path), [["name"], ["age"]]);
});

Deno.test("a cut body is a 400, and a stalled one times out", async () => {
  const statuses: number[] = [];
  const logged = Server.withLogging((event) => event.type === "end" && statuses.push(event.status));
  await using server = await serving(pipe(echo, Server.withBodyLimit(100), Server.withTimeout(1_000), logged));
  const head = "POST / HTTP/1.1\r\nhost: h\r\ncontent-type: application/json\r\n";
  for (const [framing, body] of [["content-length: 99", ADA], ["transfer-encoding: chunked", "2\r\n{}\r\n"]]) {
    await server.raw(head + framing, body, true);
    assertMatch(await server.raw(head + framing, body), /^HTTP\/1.1 504/);
  }
  await until(() => statuses.length === 4);
  assertEquals([statuses, server.errors], [[400, 504, 400, 504], []]);
});

Deno.test("withBodyLimit lets the limit itself pass, and refuses one byte more, chunked or not", async () => {
  await using server = await serving(
    Server.withBodyLimit(100_000)(async (request) => new Response(`${(await request.text()).length}`)),
  );
  for (const frame of [String, chunked]) {
    assertEquals((await server.get("/", post(frame("x".repeat(100_000))))).text, "100000");
    for (const size of [100_001, 20_000_000]) {
      assertStringIncludes((await server.get("/", post(frame("x".repeat(size))))).text, '"status":413');
    }
  }
  assertEquals((await server.get()).text, "0");
});

const query = <A>(search: string, schema?: Server.ReadQueryOptions<A>["schema"]) =>
  Server.readQuery(new Request(`http://h/?${search}`), { schema });

Deno.test("readQuery gives numbers, booleans and arrays where the schema wants them, in Zod and in Valibot", async () => {
  const schemas = [
    z.object({
      foo: z.string(),
      bar: z.int(),
      on: z.boolean(),
      ids: z.array(z.number()),
      size: z.union([z.number(), z.literal("all")]),
      v: z.literal([1, 2]),
    }),
    v.object({
      foo: v.string(),
      bar: v.number(),
      on: v.boolean(),
      ids: v.array(v.number()),
      size: v.union([v.number(), v.literal("all")]),
      v: v.picklist([1, 2]),
    }),
  ];
  for (const schema of schemas) {
    assertEquals(await success(query<unknown>("foo=007&bar=123&on=false&ids=1&size=5&v=2", schema)), {
      foo: "007",
      bar: 123,
      on: false,
      ids: [1],
      size: 5,
      v: 2,
    });
    assertEquals(await success(query<unknown>("foo=a+b&bar=-1&on=on&ids=1&ids=2&size=all&v=1", schema)), {
      foo: "a b",
      bar: -1,
      on: true,
      ids: [1, 2],
      size: "all",
      v: 1,
    });
    const { issues } = await failure(
      query<unknown>("foo=a&foo=b&bar=&on=maybe&ids=1&ids=x&size=1&v=1", schema),
      "DecodeError",
    );
    assertEquals(issues.map(({ path }) => path), [["foo"], ["bar"], ["on"], ["ids", 1]]);
  }
});

Deno.test("readQuery reports the real fault, and never guesses", async () => {
  assertMatch(
    (await failure(query("n=500", z.object({ n: z.number().max(100) })), "DecodeError")).message,
    /n: Too big/,
  );
  assertMatch(
    (await failure(query("n=123", v.object({ n: v.pipe(v.string(), v.length(5)) })), "DecodeError")).message,
    /length/,
  );
  await failure(query("n=true", z.object({ n: z.coerce.number() })), "DecodeError");
  await failure(query("n=9007199254740993", z.object({ n: z.number() })), "DecodeError");
  for (const search of ["a=%E9", "%E9=a"]) assertMatch((await failure(query(search), "DecodeError")).message, /escape/);
  assertEquals(Object.entries(await success(query<object>("__proto__=1&a=1&a=2"))), [["__proto__", "1"], ["a", [
    "1",
    "2",
  ]]]);
});

const anyJson = Server.handle((request) => pipe(Server.readJson(request), IO.map(Response.json)));

Deno.test("readJson reads the Content-Type as the client does, but not one that hides from a preflight", async () => {
  for (const type of ["application/json; charset=ISO-8859-1", "application/json, application/json", "text/json; x"]) {
    assertEquals((await ask(echo, "/", post(ADA, type))).text, ADA, type);
  }
  const latin = post(new Uint8Array([34, 0xe9, 34]), "application/json; strict; charset=latin1");
  assertEquals((await ask(anyJson, "/", latin)).text, '"é"');
  assertEquals((await ask(echo, "/", post(ADA, "text/plain;,application/json"))).status, 415);
  const { status, headers } = await ask(echo, "/", post(ADA, "application/json", { "content-encoding": "zstd" }));
  assertEquals([status, headers.get("accept-encoding")], [415, "identity"]);
});

Deno.test("readJson takes 1,000 levels of nesting, and one more is a 400", async () => {
  const Tree: z.ZodType = z.lazy(() => z.array(Tree));
  const tree = Server.handle((request) => pipe(Server.readJson(request, { schema: Tree }), IO.map(ok)));
  const nested = (levels: number) => post("[".repeat(levels) + "]".repeat(levels));
  assertEquals((await ask(tree, "/", nested(1_000))).status, 200);
  for (const init of [nested(1_001), nested(400_000), post(`${'{"a":'.repeat(1_001)}1${"}".repeat(1_001)}`)]) {
    const { status, text } = await ask(tree, "/", init);
    assertEquals([status, JSON.parse(text).detail], [400, "The body is nested more than 1000 levels deep"]);
  }
  assertEquals(
    (await ask(anyJson, "/", post(JSON.stringify(["[".repeat(5_000), ...Array(5_000).fill([])])))).status,
    200,
  );
});

Deno.test("readJson with bigInts keeps a 19-digit id, and a problem writes it back", async () => {
  const app = Server.handle((request) =>
    pipe(Server.readJson(request, { bigInts: true }), IO.map((id) => Server.problem(409, { id })))
  );
  assertStringIncludes((await ask(app, "/", post("1234567890123456789"))).text, '"id":1234567890123456789}');
});

Deno.test("a Zod check that rejects is a 500, in a body and in a query", async () => {
  const down = () => z.object({ name: z.string().refine(() => Promise.reject(new Error("down"))) });
  for (const read of [Server.readJson, Server.readQuery]) {
    await using server = await serving(Server.handle((request) => pipe(read(request, { schema: down() }), IO.map(ok))));
    assertEquals([(await server.get("/?name=a", post(ADA))).status, server.errors.length], [500, 1]);
  }
});

Deno.test("readQuery takes a % that starts no escape, and bad escapes in a field that is not used", async () => {
  assertEquals(await success(query("q=ok&utm=50%off&a=%")), { q: "ok", utm: "50%off", a: "%" });
  for (const schema of [z.object({ q: z.string() }), v.object({ q: v.string() })]) {
    assertEquals(await success(query("q=ok&utm=50%deal", schema)), { q: "ok" });
    await failure(query("q=50%deal", schema), "DecodeError");
  }
  const anything = (_: unknown): _ is object => true;
  for (const schema of [z.looseObject({}), anything]) await failure(query<unknown>("utm=%E9", schema), "DecodeError");
});

Deno.test("readQuery gives a number for a choice of numbers, however the schema words it", async () => {
  // The issues of ArkType, for `"1|2"`, `"'a'|1|2"` and `"1n|2n"`.
  for (const [expected, wanted] of [["1 or 2", 2], ['"a", 1 or 2', 2], ["1n or 2n", 2n]] as const) {
    const issues = [{ code: "discriminant", expected, message: `must be ${expected}`, path: ["a"] }];
    const validate = (value: unknown) => (value as { a: unknown }).a === wanted ? { value } : { issues };
    assertEquals(await success(query<unknown>("a=2", { "~standard": { version: 1, validate } })), { a: wanted });
  }
  for (const a of [z3.literal(2), z3.union([z3.literal(1), z3.literal(2)]), z3.nativeEnum({ One: 1, Two: 2 })]) {
    assertEquals(await success(query<unknown>("a=2", z3.object({ a }))), { a: 2 });
  }
});

Deno.test("readQuery converts for ArkType too, also in a union and under a description", async () => {
  const schema = type({ a: "'all'|number", b: type("number").describe("a count"), c: "boolean[]", "d?": "Date" });
  for (const [a, expected] of [["2", 2], ["all", "all"], ["3", 3]] as const) {
    const read = await success(query(`a=${a}&b=1&c=yes&d=2024-02-29`, schema));
    assertEquals(read, { a: expected, b: 1, c: [true], d: new Date("2024-02-29") });
  }
  for (const d of ["2023-02-29", "01/02/2024", "2024-01-02T03:04"]) {
    await failure(query(`a=1&b=1&c=no&d=${d}`, schema), "DecodeError");
  }
});

Deno.test("readQuery takes an empty value for none, unless the schema takes empty text", async () => {
  const schema = z.object({
    text: z.string(),
    limit: z.int().default(10),
    coerced: z.coerce.number().optional(),
    mail: z.email().optional(),
    boss: z.int().nullable(),
    safe: z.int().catch(-1),
  });
  assertEquals(await success(query("text=&limit=&coerced=&mail=&boss=&safe=5", schema)), {
    text: "",
    limit: 10,
    boss: null,
    safe: 5,
  });
  const named = z.object({ name: z.string().min(1, "Give a name") });
  assertStringIncludes((await failure(query("name=", named), "DecodeError")).message, "name: Give a name");
});

Deno.test("readQuery gives each variant of a schema its own types, whatever was read before", async () => {
  const schema = v.variant("by", [
    v.object({ by: v.literal("id"), key: v.number() }),
    v.object({ by: v.literal("code"), key: v.string() }),
  ]);
  for (const [by, key] of [["id", 7], ["code", "007"], ["id", 7]] as const) {
    assertEquals<unknown>(await success(query(`by=${by}&key=007`, schema)), { by, key });
  }
});

Deno.test("a check that rejects in a compiled Zod schema is a 500 too", async () => {
  const down = z.string().refine(() => Promise.reject(new Error("down")));
  for (const schema of [z.compile(z.object({ name: down })), z.object({ name: z.compile(down) })]) {
    await using server = await serving(
      Server.handle((request) => pipe(Server.readJson(request, { schema }), IO.map(ok))),
    );
    assertEquals([(await server.get("/", post(ADA))).status, server.errors.length], [500, 1]);
  }
});
