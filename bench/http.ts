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

export const comparisons: Comparison[] = [{
  title: "JSON GETs on loopback, 16 at a time, with the default timeout and retries",
  charted: true,
  unit: "req/s",
  fixture(_, stack) {
    const answer = ({ url }: Request) =>
      Response.json({ id: Number(url.slice(url.lastIndexOf("/") + 1)), name: "Ada" });
    return `http://127.0.0.1:${
      stack.use(Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, answer)).addr.port
    }/`;
  },
  contenders: {
    "Penstock": rate((baseUrl) => {
      const read = Http.readJson({ client: Http.client({ baseUrl }) });
      return (path) => pipe(Http.get(path), read).then(Either.getOrThrow);
    }),
    "ky": rate((url) => (path) => ky.get(url + path).json()),
    "fetch": rate((url) => async (path) => await (await fetch(url + path)).json()),
    "fetch with a timeout": rate((url) => async (path) => {
      const controller = new AbortController();
      const timer = setTimeout(() => controller.abort(), 30_000);
      try {
        return await (await fetch(url + path, { signal: controller.signal })).json();
      } finally {
        clearTimeout(timer);
      }
    }),
  },
  goals: [{ of: ["fetch"], atLeast: 0.9 }],
}];
