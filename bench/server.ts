import { Either, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { cors } from "hono/cors";
import { timeout } from "hono/timeout";
import { validator } from "hono/validator";
import { DatabaseSync } from "node:sqlite";
import { setImmediate } from "node:timers";
import { z } from "zod";
import type { Comparison, Contender } from "./_comparison.ts";
import { HEADERS, rate, TOKEN, underLoad, wrk } from "./_load.ts";
import { peakMemory, timed } from "./_measure.ts";

function penstock(handler: Server.Handler<{ id: string }>): Server.App {
  return pipe(
    Server.router({ "GET /health": () => new Response("ok"), "/users/:id": handler }),
    Server.withAuth(Server.bearerToken(TOKEN)),
    Server.withTimeout(5_000),
    Server.withCors("*"),
  );
}

const user = (id: string) => Response.json({ id, name: "Ada" });
const immediate = () => penstock(Server.handle((_, { params }) => IO.sync(() => user(params.id))));

/** The shortest wait that lets the event loop turn, so that a server's own cost is not hidden behind it. */
const turn = () => new Promise<void>((resolve) => setImmediate(resolve));

const waiting = () =>
  penstock(Server.handle(IO.fn(function* (_: Request, { params }: Server.Context<{ id: string }>) {
    yield* IO.promise(turn);
    return user(params.id);
  })));

/** Its `token` option hashes on each request, so it is given the faster `verifyToken`. */
function hono() {
  return new Hono().use(cors(), timeout(5_000), bearerAuth({ verifyToken: (token) => token === TOKEN }))
    .get("/health", (c) => c.text("ok"));
}

function bare(request: Request): Response {
  const headers = { "access-control-allow-origin": "*" };
  if (request.headers.get("authorization") !== HEADERS.authorization) {
    return new Response(null, { status: 401, headers });
  }
  return Response.json({ id: request.url.slice(request.url.lastIndexOf("/") + 1), name: "Ada" }, { headers });
}

const Note = z.object({ title: z.string().min(1).max(100), stars: z.int().min(0).max(5) });
const NOTE = JSON.stringify({ title: "On the analytical engine", stars: 5 });
const TABLE = "CREATE TABLE notes (id INTEGER PRIMARY KEY, user TEXT, title TEXT, stars INTEGER)";

const addNote = IO.fn(function* (request: Request, { params }: Server.Context<{ id: string }>) {
  const { title, stars } = yield* Server.readJson(request, { schema: Note });
  const insert = Sql.sql`INSERT INTO notes (user, title, stars) VALUES (${params.id}, ${title}, ${stars})`;
  return Response.json({ id: (yield* Sql.execute(insert)).lastInsertRowid }, { status: 201 });
});

function penstockPosts(around: (handler: Server.Handler<{ id: string }>) => Server.App): Contender {
  const measure = IO.fn(function* (db: Sql.Connection, dir: string) {
    yield* Sql.execute(Sql.raw(TABLE));
    return yield* IO.promise(async () => await rate(() => around(Server.handle(addNote, { env: { db } })), NOTE)(dir));
  });
  return async (dir) => Either.getOrThrow(await Sql.withConnection(Sql.sqlite(":memory:"), (db) => measure(db, dir)));
}

function honoPosts(make: () => Pick<Hono, "post">): Contender {
  return rate(() => {
    const db = new DatabaseSync(":memory:");
    db.exec(TABLE);
    const insert = db.prepare("INSERT INTO notes (user, title, stars) VALUES (?, ?, ?)");
    const checked = validator("json", (value, c) => Note.safeParse(value).data ?? c.text("Invalid", 400));
    return make().post("/users/:id", checked, (c) => {
      const { title, stars } = c.req.valid("json");
      return c.json({ id: Number(insert.run(c.req.param("id"), title, stars).lastInsertRowid) }, 201);
    }).fetch;
  }, NOTE);
}

function memoryAfter(requests: number): Contender {
  return peakMemory(async () => {
    const { result } = await underLoad(waiting(), async (url) => {
      let done = 0;
      while (done < requests) done += (await wrk(url, 1)).requests;
      return done;
    });
    return result;
  });
}

const [CLIENTS, EVENTS] = [1_000, 10];

/** The time in which some events reach all clients. A stalled one has a full socket before they start. */
function broadcast(withStalled: boolean): Contender {
  return async (dir) => {
    const news = Stream.broadcast<Server.SentEvent>(1_000);
    let taken = 0;
    const counted = pipe(news.stream, Stream.tap(() => taken++));
    const app = Server.router({ "GET /": (_, context) => Server.events(counted, context, { keepAlive: 60_000 }) });
    await using stack = new AsyncDisposableStack();
    const { port } = stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, app)).addr;
    const buffer = new Uint8Array(4_096);
    async function subscribe(): Promise<Deno.Conn> {
      const connection = stack.use(await Deno.connect({ hostname: "127.0.0.1", port }));
      await connection.write(new TextEncoder().encode("GET / HTTP/1.1\r\nhost: localhost\r\n\r\n"));
      await connection.read(buffer);
      return connection;
    }
    if (withStalled) {
      await subscribe();
      const data = "x".repeat(1_000_000);
      for (let count = 0; count < 100; count++) news.publish({ data });
      await IO.sleep(500);
      if (taken === 100) throw new Error("The client did not stall");
    }
    const clients: { connection: Deno.Conn; buffer: Uint8Array }[] = [];
    while (clients.length < CLIENTS) clients.push({ connection: await subscribe(), buffer: new Uint8Array(1_024) });

    return await timed("ms", async () => {
      for (let count = 0; count < EVENTS; count++) news.publish({ data: `${count}!` });
      let received = 0;
      await Promise.all(clients.map(async ({ connection, buffer }) => {
        for (let own = 0; own < EVENTS;) {
          const count = await connection.read(buffer);
          if (count === null) throw new Error("A client was cut off");
          for (const byte of buffer.subarray(0, count)) if (byte === "!".charCodeAt(0)) own++, received++;
        }
      }));
      return received;
    })(dir);
  };
}

export const comparisons: Comparison[] = [{
  title: "A JSON route with routing, CORS, a timeout and auth, under `wrk -t1 -c32`",
  unit: "req/s",
  contenders: {
    "Penstock": rate(immediate),
    "Hono": rate(() => hono().get("/users/:id", (c) => c.json({ id: c.req.param("id"), name: "Ada" })).fetch),
    "bare": rate(() => bare),
  },
  goals: [{ of: ["Hono"], atLeast: 1.5 }, { of: ["bare"], atLeast: 0.65 }],
  rounds: 3,
}, {
  title: "A route with that middleware, whose handler waits for a turn of the event loop",
  unit: "req/s",
  contenders: {
    "Penstock": rate(waiting),
    "Hono": rate(() =>
      hono().get("/users/:id", async (c) => (await turn(), c.json({ id: c.req.param("id"), name: "Ada" }))).fetch
    ),
    "bare": rate(() => async (request) => (await turn(), bare(request))),
  },
  goals: [{ of: ["bare"], atLeast: 0.75 }],
  rounds: 3,
}, {
  title: "The same, peak memory",
  unit: "MB",
  contenders: { "a million requests": memoryAfter(1_000_000), "200,000": memoryAfter(200_000) },
  goals: [{ of: ["200,000"], atMost: 1.2 }],
  rounds: 1,
}, {
  title: "A POST with a Zod schema and a SQLite insert, with that middleware",
  unit: "req/s",
  contenders: { "Penstock": penstockPosts(penstock), "Hono": honoPosts(hono) },
  goals: [{ of: ["Hono"], atLeast: 1.3 }],
  rounds: 3,
}, {
  title: "The same with no middleware",
  unit: "req/s",
  contenders: {
    "Penstock": penstockPosts((handler) => Server.router({ "POST /users/:id": handler })),
    "Hono": honoPosts(() => new Hono()),
  },
  goals: [{ of: ["Hono"], atLeast: 1.3 }],
  rounds: 3,
}, {
  title: "A broadcast of 10 events to 1,000 clients",
  unit: "ms",
  contenders: { "beside a stalled client": broadcast(true), "with none": broadcast(false) },
  goals: [{ of: ["with none"], atMost: 1.2 }],
  rounds: 3,
}];
