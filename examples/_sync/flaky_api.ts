const PAGE_SIZE = 50;
const MOST_A_SECOND = 20;
const USES_OF_A_TOKEN = 8;

/** The record at a position, which counts from 1. Every 300th has no valid address. */
function record(id: number) {
  return { id, name: `Customer ${id}`, email: id % 300 === 0 ? "none" : `customer${id}@example.com` };
}

/**
 * Starts an API on loopback that has a rate limit, lets its tokens expire, and fails every seventh request. `onPage` is
 * waited for before each page is given, and `statuses` lists its answers.
 */
export function flakyApi(total = 1_000, onPage: (after: number) => unknown = () => {}) {
  const secret = crypto.randomUUID();
  const usesLeft = new Map<string, number>();
  const arrivals: number[] = [];
  const statuses: number[] = [];

  async function answer(request: Request): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    arrivals.push(performance.now());
    if (arrivals.at(-1)! - (arrivals.at(-1 - MOST_A_SECOND) ?? -Infinity) < 1_000) {
      return new Response("Slow down", { status: 429, headers: { "retry-after": "1" } });
    }
    if (arrivals.length % 7 === 0) return new Response("Busy", { status: 503 });
    if (pathname === "/token") {
      if ((await request.formData()).get("secret") !== secret) return new Response("Wrong secret", { status: 403 });
      const token = crypto.randomUUID();
      usesLeft.set(`Bearer ${token}`, USES_OF_A_TOKEN);
      return Response.json({ token });
    }
    const authorization = request.headers.get("authorization") ?? "";
    if (!usesLeft.get(authorization)) return new Response("Expired", { status: 401 });
    usesLeft.set(authorization, usesLeft.get(authorization)! - 1);

    const after = Number(searchParams.get("after"));
    await onPage(after);
    const end = Math.min(total, after + PAGE_SIZE);
    const items = Array.from({ length: end - after }, (_, index) => record(after + index + 1));
    return Response.json({ total, items }, { headers: end < total ? { link: `<?after=${end}>; rel="next"` } : {} });
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const response = await answer(request);
    statuses.push(response.status);
    return response;
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    secret,
    statuses,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
