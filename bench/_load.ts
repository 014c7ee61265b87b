// Load on a server, by `wrk`.

import type { Contender } from "./_comparison.ts";

export const TOKEN = "s3cret-s3cret-s3cret";
export const HEADERS = { authorization: `Bearer ${TOKEN}`, origin: "https://app.example" };

/** Serves on loopback, and gives what a request gets, with and without the token, and what `load` gives. */
export async function underLoad(handler: Deno.ServeHandler, load: (url: string) => Promise<number>, body?: string) {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  const url = `http://127.0.0.1:${server.addr.port}/users/7`;
  const ask = (headers: object) =>
    fetch(url, { method: body ? "POST" : "GET", body, headers: { ...headers, "content-type": "application/json" } });
  const [allowed, refused] = [await ask(HEADERS), await ask({})];
  await refused.body?.cancel();
  const result = [await allowed.json(), allowed.headers.get("access-control-allow-origin"), refused.status];
  return { result, value: await load(url) };
}

export async function wrk(
  url: string,
  seconds: number,
  ...more: string[]
): Promise<{ requests: number; rate: number }> {
  const headers = Object.entries(HEADERS).flatMap((pair) => ["-H", pair.join(": ")]);
  const args = ["-t1", "-c32", `-d${seconds}s`, ...headers, ...more, url];
  const text = new TextDecoder().decode((await new Deno.Command("wrk", { args }).output()).stdout);
  if (/Non-2xx|Socket errors/.test(text)) throw new Error(text);
  return {
    requests: Number(/(\d+) requests in/.exec(text)![1]),
    rate: Number(/Requests\/sec:\s*(\S+)/.exec(text)![1]),
  };
}

/** The rate of GETs, or of POSTs of a JSON `body`. */
export function rate(make: () => Deno.ServeHandler, body?: string): Contender {
  return async (dir) => {
    const script = `${dir}/post.lua`;
    if (body) await Deno.writeTextFile(script, `wrk.method = "POST"; wrk.body = [[${body}]]`);
    const more = body ? ["-s", script, "-H", "content-type: application/json"] : [];
    return await underLoad(make(), async (url) => (await wrk(url, 3, ...more), await wrk(url, 2, ...more)).rate, body);
  };
}
