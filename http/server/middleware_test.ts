import { flow, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { stub } from "@std/testing/mock";
import { journal, until } from "../../tests/_helpers.ts";
import { ask, ok, serving } from "../../tests/_serving.ts";

const bearer = (token: string) => ({ headers: { authorization: `Bearer ${token}` } });
const bug = () => {
  throw new Error("secret detail");
};

const everything = flow(
  Server.before(() => {}),
  Server.after(({ headers }) => headers.set("x-after", "1")),
  Server.withBodyLimit(10),
  Server.withAuth(() => Promise.resolve(true)),
  Server.withTimeout(500),
  Server.withCors(["https://app.example"]),
  Server.withLogging(() => {}),
);

Deno.test("a greeting is logged, guarded and opened to all origins", async () => {
  const { log } = journal();
  const app = pipe(
    ((_, { url }) => new Response(`Hello, ${url.searchParams.get("name")}!`)) as Server.Handler,
    Server.withLogging(({ type, method, path, search }) => log.push(`${type}: ${method} ${path}${search}`)),
    Server.withAuth(Server.bearerToken("token123")),
    Server.withCors("*"),
  );
  const refused = await ask(app, "/hello?name=Alice");
  assertEquals([refused.status, JSON.parse(refused.text).title, refused.headers.get("www-authenticate")], [
    401,
    "Unauthorized",
    "Bearer",
  ]);
  const { text, headers } = await ask(app, "/hello?name=Bob", bearer("token123"));
  assertEquals([text, headers.get("access-control-allow-origin")], ["Hello, Bob!", "*"]);
  assertEquals(log, ["start: GET /hello?name=Bob", "end: GET /hello?name=Bob"]);
});

Deno.test("withAuth fails closed on anything but true", async () => {
  const errors: unknown[] = [];
  for (
    const check of [
      bug,
      () => Promise.reject("no"),
      () => IO.succeed(true),
      () => "yes",
      () => Promise.resolve(1),
      () => {},
    ]
  ) {
    const app = Server.withAuth(check as never, { onError: (error) => errors.push(error) })(ok);
    assertEquals((await ask(app)).status, 401);
  }
  assertEquals(errors.length, 3);
  assertEquals(
    (await ask(Server.withAuth(() => false, { challenge: "Basic" })(ok))).headers.get("www-authenticate"),
    "Basic",
  );
  const failing = pipe(bug, Server.withAuth(() => true), Server.recover({ onError() {} }));
  assertEquals((await ask(failing)).status, 500);
});

Deno.test("bearerToken takes just its token, and no empty one", () => {
  const passes = (authorization: string) =>
    Server.bearerToken("abc")(new Request("http://h/", { headers: { authorization } }));
  assertEquals(["Bearer abc", "bearer  abc"].map(passes), [true, true]);
  for (const wrong of ["", "abc", "Bearer", "Bearer ab", "Bearer abcabc", "Bearer ABC", "Basic abc"]) {
    assert(!passes(wrong), wrong);
  }
  for (const token of ["", undefined, "a b"]) assertThrows(() => Server.bearerToken(token!), TypeError);
});

Deno.test("withTimeout cancels the IO, and answers after its cleanup", async () => {
  const { log, note } = journal();
  const slow = Server.handle(IO.fn(function* () {
    log.push((yield* IO.context).deadline! - Date.now() <= 20);
    return yield* pipe(IO.never, IO.ensuring(pipe(IO.sleep(5), IO.flatMap(() => note("cleaned up")))));
  }));
  await using server = await serving(pipe(slow, Server.withTimeout(60_000), Server.withTimeout(20)));
  assertEquals([(await server.get()).status, log, server.errors], [504, [true, "cleaned up"], []]);
});

Deno.test("withTimeout aborts a plain handler's signal, drops its late answer, and leaves no timer", async () => {
  const { log } = journal();
  const late: Server.Handler = async (_, { signal }) => {
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    log.push(signal.reason._tag);
    return new Response(new ReadableStream({ cancel: () => void log.push("dropped") }));
  };
  assertEquals((await ask(Server.withTimeout(1)(late))).status, 504);
  await until(() => log.length === 2);
  assertEquals(log, ["TimeoutError", "dropped"]);
  assertEquals((await ask(Server.withTimeout(3_600_000)(() => Promise.resolve(ok())))).text, "ok");
});

Deno.test("a 500 tells the client nothing, also for a handler that forgets Server.handle or its result", async () => {
  for (const handler of [bug, () => Promise.reject(new Error("secret")), () => {}, () => IO.succeed(ok())]) {
    await using server = await serving(everything(handler as never));
    assertEquals(JSON.parse((await server.get()).text), { title: "Internal Server Error", status: 500 });
    assertEquals(server.errors.length, 1);
  }
});

Deno.test("a log line has the status and the time, no query, and no line break", async () => {
  using printed = stub(console, "log");
  const app = pipe(Server.router({ "GET /bug": bug }), Server.withLogging(), Server.recover({ onError() {} }));
  await ask(app, "/a%0Ab\u2028?token=secret");
  await ask(app, "/bug");
  await ask(Server.withLogging()(ok), "/%zz");
  const lines = printed.calls.map(({ args }) => args[1]).join("|");
  assertMatch(lines, /^GET \/a%0Ab%E2%80%A8 404 [\d.]+ ms\|GET \/bug 500 [\d.]+ ms\|GET \/%zz 400 [\d.]+ ms$/);
});

Deno.test("before and after run in order, may answer, and a log that throws fails no request", async () => {
  using printed = stub(console, "error");
  const { log } = journal();
  const app = pipe(
    () => (log.push("handler"), ok()),
    Server.before(async (
      _,
      { url },
    ) => (log.push("before"), await url.pathname === "/early" ? Server.problem(429) : undefined)),
    Server.after(({ status }) => (log.push("after"), status === 429 ? undefined : new Response("replaced"))),
    Server.withLogging(bug),
  );
  assertEquals([(await ask(app)).text, (await ask(app, "/early")).status], ["replaced", 429]);
  assertEquals([log, printed.calls.length], [["before", "handler", "after", "before", "after"], 4]);
});

Deno.test("middleware works on a redirect and on a fetched gzip response", async () => {
  const gzipped = () =>
    new Response(new Blob(["unzipped"]).stream().pipeThrough(new CompressionStream("gzip")), {
      headers: { "content-encoding": "gzip" },
    });
  await using upstream = await serving(gzipped);
  await using server = await serving(
    everything(Server.router({ "/moved": () => Response.redirect("http://h/"), "/proxy": () => fetch(upstream.url) })),
  );
  const moved = await server.get("/moved");
  const proxied = await server.get("/proxy");
  assertEquals([moved.status, moved.headers.get("x-after"), proxied.text, proxied.headers.get("x-after")], [
    302,
    "1",
    "unzipped",
    "1",
  ]);
});

Deno.test("a WebSocket echoes through every middleware, and no mistake after an upgrade closes the listener", async () => {
  const upgrade = (then: (response: Response) => Response | Promise<Response>) => (request: Request) => {
    const { socket, response } = Deno.upgradeWebSocket(request);
    socket.onmessage = ({ data }) => socket.send(data);
    return then(response);
  };
  const routes = Server.router({
    "/echo": upgrade((response) => response),
    "/bug": upgrade(bug),
    "/failure": Server.handle((request) => (Deno.upgradeWebSocket(request), pipe(IO.never, IO.timeout(1)))),
    "/other": upgrade(ok),
    "/stuck": upgrade(() => new Promise(() => {})),
    "/": ok,
  });
  await using server = await serving(everything(Server.firstOf(Server.empty, routes)));
  const talk = (path: string) =>
    new Promise((resolve) => {
      const socket = new WebSocket(server.url + path);
      let heard = "nothing";
      socket.onopen = () => socket.send("hello");
      socket.onmessage = ({ data }) => (heard = data, socket.close());
      socket.onclose = () => resolve(heard);
    });
  for (
    const [path, expected] of [
      ["/echo", "hello"],
      ...["/bug", "/failure", "/other", "/stuck"].map((path) => [path, "nothing"]),
    ]
  ) {
    assertEquals([await talk(path), (await server.get()).text], [expected, "ok"]);
  }
});

Deno.test("no middleware copies the request, or reads its signal", async () => {
  const request = Object.defineProperty(new Request("http://h/", { method: "POST", body: "abc" }), "signal", {
    get: bug,
  });
  const same = Server.handle((given) =>
    IO.promise(async () => new Response(`${given === request} ${await given.text()}`))
  );
  assertEquals(await (await everything(Server.router({ "/": same }))(request)).text(), "true abc");
});

Deno.test("a context made by hand keeps its parameters and its signal", async () => {
  const controller = new AbortController();
  const context = {
    params: { id: "7" },
    url: new URL("http://h/other"),
    signal: controller.signal,
    remoteAddr: undefined,
  };
  const { log, note } = journal();
  const app = Server.handle((_, { params, url }: Server.Context<{ id: string }>) =>
    pipe(IO.never, IO.ensuring(note(params.id + url.pathname)))
  );
  const answer = app(new Request("http://h/"), context);
  controller.abort();
  assertEquals([(await answer).status, log], [503, ["7/other"]]);
});

Deno.test("no handler starts after its timeout, or after a refusal that was wrapped", async () => {
  const { log } = journal();
  const handler = () => (log.push("started"), ok());
  const gate = Promise.withResolvers<boolean>();
  const waiting = [
    Server.withAuth(() => gate.promise),
    Server.before(() => gate.promise),
    Server.middleware((_, __, next) => gate.promise.then(() => next())),
  ];
  for (const slow of waiting) assertEquals((await ask(pipe(handler, slow, Server.withTimeout(1)))).status, 504);
  gate.resolve(true);
  const wrapped = Server.before(async () => await IO.succeed(Server.problem(403)));
  assertEquals((await ask(pipe(handler, wrapped, Server.recover({ onError() {} })))).status, 500);
  assertEquals(log, []);
});

Deno.test("a middleware of one's own can pass on another request, which is checked as the first was", async () => {
  const rewrite = Server.middleware((request, _, next) =>
    next(new Request(request.url.replace("/v1", "").replace("bad", "%zz")))
  );
  const app = rewrite((_, { url }) => new Response(url.pathname));
  assertEquals([(await ask(app, "/v1/a")).text, (await ask(app, "/v1/bad")).status], ["/a", 400]);
});
