import { Http, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertFalse, assertMatch, assertStringIncludes } from "@std/assert";
import { fakeClock } from "../tests/_clock.ts";
import { failure, start, success, until, utf8 } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";
import { closedUrl, head, serve, serveRaw } from "../tests/_servers.ts";

const quick = (options?: Http.ClientOptions) => ({ client: Http.client({ retry: { delay: 0 }, ...options }) });

Deno.test("a refused connection names its reason, and holds no secret, not even in its causes", async () => {
  const url = closedUrl();
  const request = pipe(
    Http.get(`${url.replace("//", "//ada:SECRET@")}/a?key=SECRET`),
    Http.headers({ "x-key": "SECRET" }),
  );
  const error = await failure(pipe(request, Http.readText(quick())), "NetworkError");
  assertMatch(error.message, /^Cannot GET "http:\/\/127.0.0.1:\d+\/a": .*Connection refused/);
  assertFalse((Deno.inspect(error, { depth: 9 }) + JSON.stringify(error)).includes("SECRET"));

  const transport = ({ url }: Request) =>
    Promise.reject(new Error(`${url} refused SECRET`, { cause: new Error("SECRET") }));
  const custom = await failure(pipe(request, Http.readText(quick({ transport }))), "NetworkError");
  assertFalse(Deno.inspect(custom).includes("SECRET"));
});

Deno.test("a missing --allow-net is a RequestError that names the flag", async () => {
  const source = `const { left } = await pipe(Http.get("${closedUrl()}"), Http.readText()); console.log(String(left))`;
  assertMatch((await script(source).ended).stdout, /^RequestError: .*--allow-net/);
});

Deno.test("only passing statuses of idempotent requests are retried, twice", async () => {
  await using server = serve((request) => new Response("", { status: Number(request.url.slice(-3)) }));
  const attempts = async (method: string, status: number) => {
    server.hits = 0;
    await failure(pipe(Http.request(method, `${server.url}/${status}`), Http.readText(quick())), "StatusError");
    return server.hits;
  };
  for (const status of [408, 429, 500, 502, 503, 504]) assertEquals(await attempts("GET", status), 3);
  for (const status of [400, 404, 501]) assertEquals(await attempts("GET", status), 1);
  for (const method of ["HEAD", "PUT", "DELETE", "OPTIONS"]) assertEquals(await attempts(method, 503), 3);
  for (const method of ["POST", "PATCH"]) assertEquals(await attempts(method, 503), 1);
});

Deno.test("send() retries too, and gives the last response", async () => {
  await using server = serve((_, hit) => new Response(`try ${hit}`, { status: 503 }));
  assertEquals(await (await success(pipe(Http.get(server.url), Http.send(quick())))).text(), "try 3");
});

Deno.test("a cut body is a NetworkError, inside the retry", async () => {
  await using server = serveRaw((hit) => ({ write: head(5) + (hit < 5 ? "wh" : "whole"), hangUp: true }));
  assertStringIncludes(
    (await failure(pipe(Http.get(server.url), Http.readText(quick())), "NetworkError")).message,
    "broke off",
  );
  assertEquals([await success(pipe(Http.get(server.url), Http.readText(quick()))), server.hits], ["whole", 5]);
});

Deno.test("a stall before the headers or in the body times out, and closes the socket", async () => {
  for (const write of ["", `${head(5)}wh`]) {
    await using server = serveRaw(() => ({ write }));
    const error = await failure(
      pipe(Http.get(server.url), Http.readText(quick({ timeout: 50, retry: { times: 0 } }))),
      "TimeoutError",
    );
    assertStringIncludes(error.message, `Cannot GET "${server.url}/"`);
    await until(() => server.open === 0);
  }
});

Deno.test("each attempt has a fresh timeout and a fresh body", async () => {
  const bodies: string[] = [];
  await using server = serve(async (request, hit) => {
    bodies.push(await request.text());
    if (hit === 1) await until(() => server.hits > 1);
    return new Response("ok");
  });
  await success(pipe(Http.put(server.url), Http.jsonBody([1]), Http.readText(quick({ timeout: 500 }))));
  assertEquals(bodies, ["[1]", "[1]"]);
});

Deno.test("a stream body is sent once", async () => {
  await using server = serve(async (request) => new Response(await request.text(), { status: 503 }));
  const upload = pipe(Http.put(server.url), Http.body(new Blob(["data"]).stream()), Http.readText(quick()));
  assertEquals((await failure(upload, "StatusError")).body, "data");
  assertStringIncludes((await failure(upload, "RequestError")).message, "already been read");
  assertEquals(server.hits, 1);
});

Deno.test("cancellation closes the socket", async () => {
  await using server = serveRaw(() => ({ write: `${head(5)}wh` }));
  const cancel = start(pipe(Http.get(server.url), Http.readText()));
  await until(() => server.hits === 1);
  await cancel();
  await until(() => server.open === 0);
});

Deno.test("a transport that ignores the signal still times out, and its bodies are cancelled", async () => {
  let cancelled = 0;
  const stalled = () => new Response(new ReadableStream({ cancel: () => void cancelled++ }));
  const late = Promise.withResolvers<Response>();
  for (const transport of [stalled, () => late.promise]) {
    await failure(
      pipe(Http.get("https://h.test"), Http.readText(quick({ transport, timeout: 5, retry: { times: 0 } }))),
      "TimeoutError",
    );
  }
  late.resolve(stalled());
  await until(() => cancelled === 2);
});

Deno.test("Retry-After is honoured in seconds or as a date, and above 60 s the status is the failure", async () => {
  for (
    const [retryAfter, second] of [
      ["60", 60_000],
      ["Thu, 01 Jan 1970 00:00:07 GMT", 7_000],
      ["Thu Jan  1 00:00:09 1970", 9_000],
      ["soon", 0],
      ["61", undefined],
    ] as const
  ) {
    using clock = fakeClock();
    const times: number[] = [];
    const transport = () =>
      new Response(null, { status: times.push(clock.now) === 1 ? 429 : 200, headers: { "retry-after": retryAfter } });
    const run = IO.run(pipe(Http.get("https://h.test"), Http.readText(quick({ transport }))));
    await clock.tick(100_000);
    assertEquals([(await run)._tag, times[1]], [second === undefined ? "Left" : "Right", second], retryAfter);
  }
});

Deno.test("by default an attempt has 30 s, and the backoff grows", async () => {
  using clock = fakeClock();
  const times: number[] = [];
  const client = Http.client({ transport: () => new Promise(() => times.push(clock.now)) });
  const run = IO.run(pipe(Http.get("https://h.test"), Http.readText({ client })));
  await clock.tick(100_000);
  assertEquals((await failure(run, "TimeoutError")).ms, 30_000);
  const [first, second] = [times[1] - times[0] - 30_000, times[2] - times[1] - 30_000];
  assert(first >= 125 && first <= 250 && second >= 250 && second <= 500, `${times}`);
});

Deno.test("atMostOnce stops fetch from sending a POST again when a reused connection drops", async () => {
  for (const [atMostOnce, hits] of [[false, 3], [true, 2]] as const) {
    await using server = serveRaw((hit) => hit === 2 ? { hangUp: true } : { write: head(0) });
    const post = pipe(Http.post(server.url), Http.textBody("pay"), Http.send(quick({ atMostOnce })));
    await success(post);
    await IO.sleep(20);
    assertEquals([(await post)._tag, server.hits], [atMostOnce ? "Left" : "Right", hits]);
  }
});

Deno.test("atMostOnce sends nothing on a Deno that cannot keep its promise", async () => {
  await using server = serve(() => new Response());
  const post = pipe(Http.post(server.url), Http.send(quick({ atMostOnce: true })));
  using stack = new DisposableStack();
  stack.adopt(Deno.version, (version) => Object.assign(Deno, { version }));
  for (const deno of ["2.8.10", "2.9.5"]) {
    Object.assign(Deno, { version: { ...Deno.version, deno } });
    assert((await failure(post, "RequestError")).message.endsWith("atMostOnce needs Deno 2.9.6 or later"));
  }
  assertEquals(server.hits, 0);
  for (const deno of ["2.9.6", "2.10.0", "3.0.0+a1b2c3d"]) {
    Object.assign(Deno, { version: { ...Deno.version, deno } });
    await success(post);
  }
  assertEquals(server.hits, 3);
});

Deno.test("debug hears of each attempt, without the query", async () => {
  await using server = serve((_, hit) => new Response("", { status: hit === 1 ? 503 : 200 }));
  const events: Http.DebugEvent[] = [];
  await success(
    pipe(Http.get(`${server.url}/a?key=1`), Http.readText(quick({ debug: (event) => events.push(event) }))),
  );
  assertEquals(events.map(({ url, attempt, status, error }) => [url, attempt, status, !error]), [
    [`${server.url}/a`, 1, 503, false],
    [`${server.url}/a`, 2, 200, true],
  ]);
});

Deno.test("a body from an iterator is sent once too", async () => {
  await using server = serve(async (request) => new Response(await request.text(), { status: 503 }));
  async function* chunks() {
    yield utf8("data");
  }
  const upload = pipe(Http.put(server.url), Http.body(chunks()), Http.readText(quick()));
  assertEquals([(await failure(upload, "StatusError")).body, server.hits], ["data", 1]);
});

Deno.test("an upload ends with its request, even if the server answered early", async () => {
  await using server = serveRaw(() => ({ write: head(0, "413 Too Large") }));
  let cancelled = false;
  const endless = new ReadableStream({
    pull: (controller) =>
      new Promise((resolve) => setImmediate(resolve)).then(() => cancelled || controller.enqueue(utf8("x"))).then(),
    cancel: () => void (cancelled = true),
  });
  await failure(pipe(Http.post(server.url), Http.body(endless), Http.readText()), "StatusError");
  await until(() => cancelled && server.open === 0);
});

Deno.test("a failed status whose body stalls is still that status", async () => {
  await using server = serveRaw(() => ({ write: `${head(5, "401 No")}wh` }));
  const error = await failure(pipe(Http.get(server.url), Http.readText()), "StatusError");
  assertEquals([error.status, error.body, server.hits], [401, "wh", 1]);
});

Deno.test("isTransient() is true of just the failures that the client retries", async () => {
  for (const [status, wait] of [[503, "0"], [429, "0"], [429, "61"], [404, "0"], [501, "0"]] as const) {
    let attempts = 0;
    const transport = () => (attempts++, new Response("", { status, headers: { "retry-after": wait } }));
    const client = Http.client({ transport, retry: { delay: 0 } });
    const error = await failure(pipe(Http.get("http://localhost/"), Http.readText({ client })), "StatusError");
    assertEquals(Http.isTransient(error), attempts > 1, `${status}`);
  }
  assertEquals([null, "down", new Error("bug")].filter(Http.isTransient), []);
});
