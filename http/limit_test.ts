import { flow, Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertThrows } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { failure, start, success, until, utf8 } from "../tests/_helpers.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";

const URL = "http://localhost/";
const text = (client: Http.Client, url = URL) => pipe(Http.get(url), Http.readText({ client }));
const chunks = (client: Http.Client, url = URL) => pipe(Http.get(url), Http.readStream({ client }));
const endless = (start: string, headers?: HeadersInit) =>
  new Response(new ReadableStream({ start: (body) => body.enqueue(utf8(start)) }), { headers });

Deno.test("each retry takes a turn of a rate limit, whose wait does not count toward the timeout", async () => {
  for (const read of [text, flow(chunks, Stream.collect)]) {
    using time = new FakeTime(0);
    const starts: number[] = [];
    const client = Http.client({
      limit: IO.rateLimit({ count: 1, per: 1_000 }),
      timeout: 500,
      retry: { delay: 0 },
      transport: () => new Response(null, { status: starts.push(Date.now()) < 3 ? 503 : 204 }),
    });
    let ended = false;
    const result = success<unknown>(read(client)).finally(() => ended = true);
    while (!ended) await time.tickAsync(100);
    await result;
    assertEquals(starts, [0, 1_000, 2_000]);
  }
});

Deno.test("a semaphore is held until the body has been read, whole or as a stream", async () => {
  let [open, most] = [0, 0];
  await using server = serve(() => {
    most = Math.max(most, ++open);
    return new Response(ReadableStream.from((async function* () {
      yield utf8("a");
      await IO.sleep(5);
      open--;
    })()));
  });
  const client = Http.client({ limit: IO.semaphore(1) });
  const both = [text(client, server.url), Stream.collect(chunks(client, server.url))];
  await success(IO.all([...both, ...both, ...both], { concurrency: 6 }));
  assertEquals([most, server.hits], [1, 6]);
});

Deno.test("the permit is free during a backoff, and after a failure, an early stop or a cancellation", async () => {
  await using server = serveRaw((_, request) => ({
    write: request.includes("/busy") ? head(0, "503 Busy") : `${head(10)}half`,
  }));
  const limit = IO.semaphore(1);
  const client = Http.client({ baseUrl: server.url, limit, retry: { delay: 60_000 } });
  const isFree = () => IO.runSync(limit(IO.succeed(1)));
  for (const read of [text, flow(chunks, Stream.collect)]) {
    for (const path of ["/busy", "/half"]) {
      const { hits } = server;
      const [first, queued] = [start(read(client, path)), start(read(client, path))];
      await until(() => server.hits === hits + (path === "/busy" ? 2 : 1));
      await queued();
      await first();
      isFree();
    }
    await failure<Http.HttpError, "StatusError">(
      read(Http.client({ ...client, retry: { times: 0 } }), "/busy"),
      "StatusError",
    );
    isFree();
  }
  await success(pipe(chunks(client, "/half"), Stream.take(1), Stream.collect));
  assertEquals(isFree()._tag, "Right");
});

Deno.test("the consumer of a streamed body, or of events, can use the same client", async () => {
  const headers = { "content-type": "text/event-stream" };
  const client = Http.client({
    limit: IO.semaphore(1),
    transport: ({ url }) => url === URL ? new Response("inner") : endless("data: a\n\n", headers),
  });
  const inner = <E, A>(stream: Stream.Stream<E, A>) =>
    success(pipe(stream, Stream.mapIO(() => text(client)), Stream.take(1), Stream.collect));
  assertEquals(await inner(chunks(client, `${URL}feed`)), ["inner"]);

  let heard = false;
  const events = pipe(Http.get(`${URL}feed`), Http.readEvents({ client }));
  const stop = start(pipe(events, Stream.forEach(() => IO.sync(() => heard = true))));
  await until(() => heard);
  assertEquals(await success(text(client)), "inner");
  await stop();
});

Deno.test("a limit that is no operator is refused at once", () => {
  assertThrows(() => Http.client({ limit: 4 as never }), TypeError, "IO.semaphore(4)");
});
