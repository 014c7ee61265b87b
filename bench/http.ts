import { Either, Http, pipe } from "@penstock/fp";
import ky from "ky";
import type { Comparison, Contender } from "./_comparison.ts";
import { timed } from "./_measure.ts";

const REQUESTS = 2_000;

/** All contenders get the same 16 plain workers, so only the client differs. */
function rate(make: (url: string) => (path: string) => PromiseLike<unknown>): Contender {
  return async (url) => {
    const get = make(url);
    async function batch(): Promise<number> {
      let [started, sum] = [0, 0];
      await Promise.all(Array.from({ length: 16 }, async () => {
        while (started < REQUESTS) {
          const { id } = await get(`users/${started++}`) as { id: number };
          sum += id;
        }
      }));
      return sum;
    }
    for (let count = 0; count < 5; count++) await batch();
    const { value, result } = await timed("ms", batch)(url);
    return { value: REQUESTS / value * 1_000, result };
  };
}

const TOKEN = "Bearer s3cret-s3cret-s3cret";
const QUERY = { fields: "id,name", active: true };

/** What the client does for a request that succeeds, as one would write it for a single API. */
async function byHand(baseUrl: string, path: string): Promise<unknown> {
  const url = new URL(path, baseUrl);
  url.search = `${new URLSearchParams({ ...QUERY, active: `${QUERY.active}` })}`;
  const headers = { "accept": "application/json", "authorization": TOKEN, "x-request-id": path };
  if (!Object.values(headers).every((value) => /^[\t -~]*$/.test(value))) throw new Error("Bad header");
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), 30_000);
  try {
    const response = await fetch(url, { headers, signal: controller.signal, redirect: "manual" });
    if (!response.ok || !(Number(response.headers.get("content-length")) <= 2 ** 26)) throw new Error("Bad response");
    return JSON.parse(strict.decode(await response.arrayBuffer()));
  } finally {
    clearTimeout(timer);
  }
}
const strict = new TextDecoder("utf-8", { fatal: true });

export const comparisons: Comparison[] = [{
  title: "JSON GETs on loopback with a base URL, a query and headers, 16 at a time",
  unit: "req/s",
  fixture(_, stack) {
    function answer({ url, headers }: Request): Response {
      const id = /\/users\/(\d+)\?fields=id%2Cname&active=true$/.exec(url)?.[1];
      const isWhole = id && headers.get("authorization") === TOKEN && headers.get("x-request-id") === `users/${id}`;
      return isWhole ? Response.json({ id: Number(id), name: "Ada" }) : new Response("Wrong request", { status: 400 });
    }
    return `http://127.0.0.1:${
      stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer)).addr.port
    }/v1/`;
  },
  contenders: {
    "Penstock": rate((baseUrl) => {
      const client = Http.client({ baseUrl, headers: { authorization: TOKEN } });
      return (path) =>
        pipe(Http.get(path), Http.query(QUERY), Http.headers({ "x-request-id": path }), Http.readJson({ client }))
          .then(Either.getOrThrow);
    }),
    "ky": rate((url) => {
      const api = ky.create({ headers: { authorization: TOKEN } });
      return (path) => api.get(url + path, { searchParams: QUERY, headers: { "x-request-id": path } }).json();
    }),
    "fetch": rate((url) => async (path) => {
      const headers = { "authorization": TOKEN, "x-request-id": path };
      return await (await fetch(`${url}${path}?fields=${encodeURIComponent(QUERY.fields)}&active=true`, { headers }))
        .json();
    }),
    "fetch with the same duties": rate((url) => (path) => byHand(url, path)),
  },
  goals: [{ of: ["fetch"], atLeast: 0.82 }],
}];
