import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { cors } from "hono/cors";
import { timeout } from "hono/timeout";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory } from "./_measure.ts";

const TOKEN = "s3cret-s3cret-s3cret";
const HEADERS = { authorization: `Bearer ${TOKEN}`, origin: "https://app.example" };

function penstock(handler: Server.Handler<{ id: string }>): Server.App {
  return pipe(
    Server.router({ "GET /health": () => new Response("ok"), "GET /users/:id": handler }),
    Server.withAuth(Server.bearerToken(TOKEN)),
    Server.withTimeout(5_000),
    Server.withCors("*"),
  );
}

const user = (id: string) => Response.json({ id, name: "Ada" });
const immediate = () => penstock(Server.handle((_, { params }) => IO.sync(() => user(params.id))));
const waiting = () => penstock(Server.handle((_, { params }) => IO.promise(() => Promise.resolve(user(params.id)))));

/** Its `token` option hashes on each request, so it is given the faster `verifyToken`. */
function hono(): Deno.ServeHandler {
  return new Hono().use(cors(), timeout(5_000), bearerAuth({ verifyToken: (token) => token === TOKEN }))
    .get("/health", (c) => c.text("ok"))
    .get("/users/:id", (c) => c.json({ id: c.req.param("id"), name: "Ada" }))
    .fetch;
}

function bare(request: Request): Response {
  const headers = { "access-control-allow-origin": "*" };
  if (request.headers.get("authorization") !== HEADERS.authorization) {
    return new Response(null, { status: 401, headers });
  }
  return Response.json({ id: request.url.slice(request.url.lastIndexOf("/") + 1), name: "Ada" }, { headers });
}

/** Serves on loopback, and gives what a request gets, with and without the token, and what `load` gives. */
async function underLoad(handler: Deno.ServeHandler, load: (url: string) => Promise<number>) {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  const url = `http://127.0.0.1:${server.addr.port}/users/7`;
  const [allowed, refused] = [await fetch(url, { headers: HEADERS }), await fetch(url)];
  await refused.body?.cancel();
  const result = [await allowed.json(), allowed.headers.get("access-control-allow-origin"), refused.status];
  return { result, value: await load(url) };
}

async function wrk(url: string, seconds: number): Promise<{ requests: number; rate: number }> {
  const args = [
    "-t1",
    "-c32",
    `-d${seconds}s`,
    ...Object.entries(HEADERS).flatMap((pair) => ["-H", pair.join(": ")]),
    url,
  ];
  const text = new TextDecoder().decode((await new Deno.Command("wrk", { args }).output()).stdout);
  if (/Non-2xx|Socket errors/.test(text)) throw new Error(text);
  return {
    requests: Number(/(\d+) requests in/.exec(text)![1]),
    rate: Number(/Requests\/sec:\s*(\S+)/.exec(text)![1]),
  };
}

function rate(make: () => Deno.ServeHandler): Contender {
  return () => underLoad(make(), async (url) => (await wrk(url, 1), await wrk(url, 2)).rate);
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

export const comparisons: Comparison[] = [{
  title: "A JSON route with routing, CORS, a timeout and auth, under `wrk -t1 -c32`",
  charted: true,
  unit: "req/s",
  contenders: {
    "Penstock": rate(immediate),
    "Penstock with a promise": rate(waiting),
    "Hono": rate(hono),
    "bare": rate(() => bare),
  },
  goals: [{ of: ["Hono"], atLeast: 1.5 }, { of: ["bare"], atLeast: 0.65 }],
  rounds: 3,
}, {
  title: "The same with a promise, peak memory",
  unit: "MB",
  contenders: { "a million requests": memoryAfter(1_000_000), "200,000": memoryAfter(200_000) },
  goals: [{ of: ["200,000"], atMost: 1.2 }],
  rounds: 1,
}];
