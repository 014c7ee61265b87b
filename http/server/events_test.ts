import { flow, Http, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
import fc from "fast-check";
import { AsyncLocalStorage } from "node:async_hooks";
import { fakeClock } from "../../tests/_clock.ts";
import { failure, SEEDED, start, success, until } from "../../tests/_helpers.ts";
import { ask, serving } from "../../tests/_serving.ts";

const sending = (stream: Stream.Stream<unknown, Server.SentEvent>, options?: Server.EventsOptions) =>
  Server.router({ "GET /": (_, context) => Server.events(stream, context, options) });
const read = (url: string, transport?: Http.Transport) =>
  pipe(Http.get(url), Http.readEvents({ client: Http.client({ transport }) }));

/** A stream that gives one event and then waits, with a slow cleanup. */
function lasting() {
  const counts = { started: 0, released: 0 };
  const first = Stream.suspend(() => Stream.fromIterable([{ data: `${++counts.started}` }]));
  const release = pipe(IO.sleep(5), IO.map(() => counts.released++));
  return { counts, stream: pipe(Stream.concat(first, Stream.fromReader(() => IO.never)), Stream.ensuring(release)) };
}

Deno.test("any text arrives as it was sent, and starts no field", async () => {
  const text = fc.array(fc.constantFrom("\n", "\r", " ", ":", "data: x", "id: 1", "event: e", "é", "\0", "\u2028"))
    .map((parts) => parts.join(""));
  const inLine = (text: string) => text.replaceAll("\r\n", " ").replace(/[\r\n\0]/g, " ");
  await fc.assert(
    fc.asyncProperty(fc.array(fc.record({ data: text, event: text, id: text })), async (sent) => {
      assertEquals(
        await success(Stream.collect(read("http://localhost/", sending(Stream.fromIterable(sent))))),
        sent.map(({ data, event, id }) => ({
          data: data.replace(/\r\n?/g, "\n"),
          event: inLine(event) || "message",
          id: inLine(id),
        })),
      );
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

Deno.test("a client that has the headers is subscribed, and silence is filled with comments", async () => {
  const news = Stream.broadcast<Server.SentEvent>(1);
  await using server = await serving(sending(news.stream, { keepAlive: Infinity }));
  const response = await fetch(server.url);
  news.publish({ id: 0, data: "a" });
  news.close();
  assertEquals([response.headers.get("content-type"), await response.text()], [
    "text/event-stream",
    "id: 0\ndata: a\n\n",
  ]);

  const quiet = await sending(lasting().stream, { keepAlive: 1 })(new Request("http://localhost/"));
  const texts = pipe(Stream.fromIterable(quiet.body!), Stream.decodeText(), Stream.take(3), Stream.collect);
  assertEquals(await success(texts), ["data: 1\n\n", ":\n\n", ":\n\n"]);
});

Deno.test("the stream is released when the client leaves, and never starts for a body that is not read", async () => {
  const { counts, stream } = lasting();
  await using server = await serving(sending(stream, { keepAlive: Infinity }));
  await success(pipe(read(server.url), Stream.take(1), Stream.collect));
  await until(() => counts.released === 1);
  await server.get("/", { method: "HEAD" });
  await (await sending(stream)(new Request("http://localhost/"))).body!.cancel();
  assertEquals([counts, server.errors], [{ started: 1, released: 1 }, []]);
});

Deno.test("the response ends cleanly as soon as serve starts to stop, which waits for the release", async () => {
  const ours = flow(
    Server.withTimeout(60_000),
    Server.withCors("*"),
    Server.withLogging(() => {}),
    Server.after(() => {}),
  );
  const wrappers: ((app: Server.App) => Server.Handler)[] = [
    (app) => app,
    ours,
    Server.middleware(async (request, _, next) => {
      const response = await next(new Request(request.url));
      return new Response(response.body!.pipeThrough(new TransformStream()), response);
    }),
    (app) => (request, { url, signal, remoteAddr }) => app(request, { url, signal, remoteAddr, params: {} }),
  ];
  for (const wrap of wrappers) {
    const { counts, stream } = lasting();
    await using server = await serving(wrap(sending(stream)), { drainTimeout: Infinity });
    const response = await fetch(server.url);
    await until(() => counts.started === 1);
    await server[Symbol.asyncDispose]();
    assertEquals([counts.released, await response.text(), server.errors], [1, "data: 1\n\n", []]);
  }
});

Deno.test("a response that is made while serve is stopping ends at once", async () => {
  const { counts, stream } = lasting();
  const [asked, go] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  const app = pipe(sending(stream), Server.before(() => (asked.resolve(), go.promise)));
  await using server = await serving(app, { drainTimeout: Infinity });
  const response = server.get();
  await asked.promise;
  const stopped = server[Symbol.asyncDispose]();
  await IO.sleep(1);
  go.resolve();
  await stopped;
  assertEquals([(await response).text, counts.started], ["", 0]);
});

Deno.test("a failure, a defect and a bad event are reported, and the response breaks off", async () => {
  const error = new Error("lost");
  const bad = [
    Stream.fromReader(() => IO.fail(error)),
    Stream.fromReader(() => IO.promise(() => Promise.reject(error))),
    Stream.fromIterable([{ data: {} as string }]),
  ];
  for (const stream of bad) {
    const heard = Promise.withResolvers<void>();
    const first = Stream.fromIterable([{ data: "a" }]);
    const gate = pipe(Stream.empty, Stream.ensuring(IO.promise(() => heard.promise)));
    await using server = await serving(sending(Stream.concat(first, gate, stream)));
    await failure(pipe(read(server.url), Stream.forEach(() => IO.sync(heard.resolve))), "NetworkError");
    assertEquals(server.errors.length, 1);
    if (stream === bad[2]) assertInstanceOf(server.errors[0], TypeError);
    else assertEquals(server.errors, [error]);
  }
});

Deno.test("the stream runs no faster than the client reads, and a stalled client holds up no other", async () => {
  const news = Stream.broadcast<Server.SentEvent>(2);
  const errors: unknown[] = [];
  const app = sending(news.stream, { onError: (error) => errors.push(error) });
  const stalled = (await app(new Request("http://localhost/"))).body!.getReader();
  const first = stalled.read();
  let heard = 0;
  const stop = start(pipe(read("http://localhost/", app), Stream.forEach(() => IO.sync(() => heard++))));
  await IO.sleep(1);
  for (let count = 1; count <= 10; count++) {
    news.publish({ data: "a" });
    await until(() => heard === count);
  }
  await stop();
  await first;
  assert((await stalled.read()).value && (await stalled.read()).value);
  assertEquals(await stalled.read().catch(() => "broke off"), "broke off");
  assertEquals(errors.map((error) => (error as Error).name), ["TooLargeError"]);
});

Deno.test("the stream has its environment, and the async context of its handler", async () => {
  const storage = new AsyncLocalStorage<string>();
  const stream = pipe(
    Stream.fromIterable([1]),
    Stream.mapIO(() =>
      pipe(IO.ask<{ name: string }>(), IO.map(({ name }) => ({ data: `${name} ${storage.getStore()}` })))
    ),
  );
  const app = Server.router({
    "/": (_, context) => storage.run("here", () => Server.events(stream, context, { env: { name: "Ada" } })),
  });
  assertEquals((await ask(app)).text, "data: Ada here\n\n");
});

Deno.test("a keepAlive of 0, and what is no context, are refused at once", () => {
  assertThrows(() => Server.events(Stream.empty, {} as never, { keepAlive: 0 }), RangeError, "Infinity");
  assertThrows(() => Server.events(Stream.empty, {} as never), TypeError, "second argument");
});

Deno.test("an idle feed sends its first comment within a second, so that a proxy opens it", async () => {
  using clock = fakeClock();
  const reader = (await sending(Stream.fromIO(IO.never))(new Request("http://localhost/"))).body!.getReader();
  const first = reader.read();
  await clock.tick(1_000);
  assertEquals(new TextDecoder().decode((await first).value), ":\n\n");
  await reader.cancel();
});
