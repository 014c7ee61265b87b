import { Either, Http, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertInstanceOf, assertStringIncludes, assertThrows } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { fakeClock } from "../tests/_clock.ts";
import { failure, rejection, start, success } from "../tests/_helpers.ts";
import { serve } from "../tests/_servers.ts";

const baseUrl = "http://localhost";
const text = (client: Http.Client, url = "/") => pipe(Http.get(url), Http.readText({ client }));
const many = <E, A>(count: number, io: IO<E, A>) => IO.all(Array(count).fill(io) as IO<E, A>[], { concurrency: count });
const echo = (request: Request) => new Response(request.headers.get("authorization") ?? "none");

/** An API that takes only tokens from `oldest` on, and a client whose `auth` numbers them. */
function world(options: Http.ClientOptions = {}) {
  const state = { issued: 0, oldest: 1, seen: [] as string[] };
  const auth = pipe(IO.sleep(1), IO.map(() => `Bearer ${++state.issued}`));
  async function transport(request: Request) {
    const token = request.headers.get("authorization")?.slice(7);
    // The answers come one by one, so some 401s arrive after the token has been renewed.
    await IO.sleep(state.seen.push(`${token}${await request.text()}`) % 5);
    return new Response(token, { status: Number(token) >= state.oldest ? 200 : 401 });
  }
  return Object.assign(state, { client: Http.client({ baseUrl, auth, transport, ...options }) });
}

Deno.test("auth runs at the first request, and once more after a 401 however many got one", async () => {
  const api = world();
  assertEquals(api.issued, 0);
  assertEquals(await success(many(10, text(api.client))), Array(10).fill("1"));
  api.oldest = 2;
  const streamed = pipe(Http.get("/"), Http.readStream({ client: api.client }), Stream.lines(), Stream.collect);
  const copy = Http.client({ ...api.client, timeout: 60_000 });
  assertEquals(
    await success(IO.all([many(10, text(copy)), streamed], { concurrency: 2 })),
    [Array(10).fill("2"), ["2"]],
  );
  assertEquals(api.issued, 2);
});

Deno.test("a second 401 is the result, for send too", async () => {
  const api = world();
  api.oldest = Infinity;
  const results = await success(many(10, IO.either(text(api.client))));
  for (const result of results) assertEquals((await failure(result, "StatusError")).status, 401);
  assertEquals([api.issued, api.seen.length], [2, 20]);
  assertEquals((await success(pipe(Http.get("/"), Http.send({ client: api.client })))).status, 401);
});

Deno.test("a POST is sent again after a 401, but not a stream, nor with atMostOnce", async () => {
  const post = (client: Http.Client, body: BodyInit) =>
    pipe(Http.post("/"), Http.body(body), Http.readText({ client }));
  const api = world();
  api.oldest = 2;
  await success(post(api.client, "a"));
  api.oldest = 3;
  await failure(post(api.client, new Blob(["b"]).stream()), "StatusError");
  api.oldest = 4;
  await failure(post(Http.client({ ...api.client, atMostOnce: true }), "c"), "StatusError");
  await success(text(api.client));
  assertEquals(api.seen, ["1a", "2a", "2b", "3c", "4"]);
});

Deno.test("a POST that was acted on and redirected is not sent again", async () => {
  let posts = 0;
  const { client } = world({
    transport: ({ method }) =>
      method === "POST" ? (posts++, Response.redirect(`${baseUrl}/made`, 303)) : new Response(null, { status: 401 }),
  });
  await failure(pipe(Http.post("/"), Http.readText({ client })), "StatusError");
  assertEquals(posts, 1);
});

Deno.test("only the baseUrl's origin gets the token, and only its 401 renews it", async () => {
  const seen: unknown[] = [];
  await using other = serve(({ headers }) =>
    new Response(null, { status: (seen.push(headers.get("authorization")), 401) })
  );
  await using home = serve((request) => request.url.endsWith("/away") ? Response.redirect(other.url) : echo(request));
  const api = world({ baseUrl: home.url, transport: undefined });
  await failure(text(api.client, other.url), "StatusError");
  const own = pipe(Http.get("/"), Http.headers({ Authorization: "mine" }), Http.readText({ client: api.client }));
  assertEquals([await success(own), api.issued], ["mine", 0]);
  await failure(text(api.client, "/away"), "StatusError");
  assertEquals([await success(text(api.client, home.url)), seen], ["Bearer 1", [null, null]]);
});

Deno.test("a token is in no error, whatever its scheme", async () => {
  const refusing = (request: Request) =>
    new Response(`bad ${request.headers.get("authorization")!.slice(5)}`, { status: 401 });
  const throwing = (request: Request) => Promise.reject(new Error(`bad ${request.headers.get("authorization")}`));
  for (
    const [value, transport] of [["DPoP s3cret-1", refusing], ["DPoP s3cret-1", throwing], [
      "a\ns3cret-1",
      echo,
    ]] as const
  ) {
    const result = await text(Http.client({ baseUrl, auth: IO.succeed(value), transport, retry: { times: 0 } }));
    assert(Either.isLeft(result) && !(JSON.stringify(result) + Deno.inspect(result)).includes("s3cret"));
  }
});

Deno.test("a failure of auth is the cause of a RequestError, and is not kept. A defect stays one", async () => {
  const [down, bug] = [new Error("down"), new Error("bug")];
  const answers: IO<Error, string>[] = [
    IO.fail(down),
    IO.promise(() => Promise.reject(bug)),
    IO.succeed(1 as never),
    IO.succeed(""),
    IO.succeed("ok"),
  ];
  const client = Http.client({ baseUrl, transport: echo, auth: IO.suspend(() => answers.shift()!) });
  const { message, cause } = await failure(text(client), "RequestError");
  assertEquals([message, cause], [`Cannot GET "http://localhost/": the client's auth failed: down`, down]);
  assertEquals(await rejection(text(client)), bug);
  assertInstanceOf(await rejection(text(client)), TypeError);
  assertStringIncludes((await failure(text(client), "RequestError")).message, "it is empty");
  assertEquals(await success(text(client)), "ok");
});

Deno.test("an auth that uses its own client is a failure, by whatever way", async () => {
  const ways: ((io: IO<unknown, string>) => IO<unknown, string>)[] = [
    (io) => io,
    (io) => pipe(IO.fork(io), IO.flatMap((future) => future.join())),
    (io) => IO.cached(io),
    (io) => IO.tryPromise(async () => (await IO.sleep(1), Either.getOrThrow(await io))),
    (io) => text(Http.client({ baseUrl, transport: echo, auth: io })),
  ];
  for (const way of ways) {
    const auth = way(IO.suspend(() => text(Http.client({ ...client, timeout: 60_000 }))));
    const client: Http.Client = Http.client({ baseUrl, transport: echo, auth, limit: IO.semaphore(1) });
    assertStringIncludes((await failure(many(2, text(client)), "RequestError")).message, "would wait for itself");
  }
});

Deno.test("two auths that wait for each other fail: at once, or at their timeout if they start together", async () => {
  using clock = fakeClock();
  const using = (other: () => Http.Client): Http.Client =>
    Http.client({ baseUrl, transport: echo, auth: pipe(IO.sleep(1), IO.flatMap(() => text(other()))) });
  const a: Http.Client = using(() => b);
  const b = using(() => a);
  const alone = IO.run(text(a));
  await clock.tick(2);
  assertStringIncludes((await failure(alone, "RequestError")).message, "would wait for itself");
  const together = IO.run(pipe(IO.all([text(a), text(b)]), IO.timeout(10)));
  await clock.tick(30_000);
  await failure(together, "TimeoutError");
});

Deno.test("an auth that never ends fails in the end", async () => {
  using time = new FakeTime();
  const result = IO.run(text(Http.client({ baseUrl, transport: echo, auth: IO.never })));
  await time.tickAsync(30_000);
  assertStringIncludes((await failure(result, "RequestError")).message, "did not finish within 30000 ms");
});

Deno.test("auth may share the limit, and those in line for it do not go out with a refused token", async () => {
  const lock = IO.semaphore(1);
  let [turns, issued] = [0, 0];
  const limit: IO.Semaphore = (io) => lock(IO.suspend(() => (turns++, io)) as typeof io);
  const api = world({ limit, auth: limit(pipe(IO.sleep(1), IO.map(() => `Bearer ${++issued}`))) });
  api.oldest = 2;
  await success(many(5, text(api.client)));
  assertEquals([api.seen, turns], [["1", "2", "2", "2", "2", "2"], 8]);
});

Deno.test("an auth that is cached itself is invalidated by a 401", async () => {
  let issued = 0;
  const api = world({ auth: IO.cached(IO.sync(() => `Bearer ${++issued}`)) });
  api.oldest = 2;
  assertEquals(await success(text(api.client)), "2");
});

Deno.test("a renewal runs to its end though its only request times out, so a rotated refresh token is kept", async () => {
  let [valid, stored] = [0, 0];
  await using issuer = serve(async (request) => {
    if (Number(await request.text()) !== valid) return new Response(null, { status: 400 });
    valid++;
    await IO.sleep(60);
    return Response.json(valid);
  });
  const refresh = IO.suspend(() => pipe(Http.post(issuer.url), Http.jsonBody(stored), Http.readJson<number>()));
  const client = Http.client({ baseUrl, transport: echo, auth: pipe(refresh, IO.map((next) => `${stored = next}`)) });
  await failure(pipe(text(client), IO.timeout(10)), "TimeoutError");
  assertEquals([stored, await success(text(client)), valid], [1, "1", 1]);
});

Deno.test("of the requests that are cancelled during a renewal, only the last waits for it", async () => {
  const { promise, resolve } = Promise.withResolvers<string>();
  const { client } = world({ auth: IO.promise(() => promise) });
  const [first, second] = [start(text(client)), start(text(client))];
  await first();
  const log: string[] = [];
  const ended = second().then(() => log.push("ended"));
  await IO.sleep(2);
  log.push("renewed");
  resolve("Bearer 1");
  await ended;
  assertEquals(log, ["renewed", "ended"]);
});

Deno.test("the ttl and invalidate() of an auth that is cached count", async () => {
  using time = new FakeTime();
  let issued = 0;
  const auth = IO.cached(IO.sync(() => `${++issued}`), 1_000);
  const client = Http.client({ baseUrl, transport: echo, auth });
  assertEquals(await success(many(2, text(client))), ["1", "1"]);
  time.tick(999);
  assertEquals(await success(text(client)), "1");
  time.tick(1);
  assertEquals(await success(many(2, text(client))), ["2", "2"]);
  auth.invalidate();
  assertEquals(await success(text(Http.client({ ...client }))), "3");
});

Deno.test("requests inside and outside a SQL transaction share one token", async () => {
  const api = world();
  const both = IO.all([Sql.transaction(text(api.client)), text(api.client)], { concurrency: 2 });
  assertEquals(await success(Sql.withConnection(Sql.sqlite(":memory:"), () => both)), ["1", "1"]);
});

Deno.test("an auth with no baseUrl, or that is no IO, is refused at once", () => {
  assertThrows(() => Http.client({ auth: IO.succeed("a") }), TypeError, "needs a baseUrl");
  assertThrows(() => Http.client({ baseUrl, auth: "a" as never }), TypeError, "must be an IO");
});

async function sendWithShortLivedTokens() {
  for (let life = 1; life <= 4; life++) {
    let uses = 0;
    const client = Http.client({
      baseUrl,
      limit: IO.semaphore(1),
      auth: IO.sync(() => `${uses = life}`),
      transport: () => new Response("", { status: uses-- > 0 ? 200 : 401 }),
    });
    const streamed = pipe(Http.get("/"), Http.readStream({ client }), Stream.collect);
    assertEquals((await success(many(12, text(client)))).length, 12);
    assertEquals((await success(many(12, streamed))).length, 12);
  }
}

Deno.test("a request that is sent again goes before those in line, so its new token does not expire first", async () => {
  await sendWithShortLivedTokens();
});

Deno.test("a request that is sent again goes first also when the run pauses for the event loop", async () => {
  const { now } = performance;
  let [time, looks] = [performance.now(), 0];
  try {
    for (const every of [13, 17]) {
      // A run looks at this clock to tell whether its slice is used up.
      performance.now = () => time += ++looks % every === 0 ? 20 : 1;
      await sendWithShortLivedTokens();
    }
  } finally {
    performance.now = now;
  }
});

Deno.test("a request that is cancelled before it is sent again holds no other back", async () => {
  const controller = new AbortController();
  let issued = 0;
  const client = Http.client({
    baseUrl,
    limit: IO.semaphore(1),
    auth: IO.sync(() => {
      if (++issued === 2) controller.abort();
      return `${issued}`;
    }),
    transport: (request) => issued === 1 ? new Response("", { status: 401 }) : echo(request),
  });
  await rejection(IO.run(text(client), { signal: controller.signal }));
  assertEquals(await success(text(client)), "2");
});
