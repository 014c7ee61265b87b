/** Starts a server on loopback that misbehaves in the usual ways, and lists URLs that show each of them. */
export function flakyServer(): AsyncDisposable & { urls: string[] } {
  const seen = new Set<string>();
  const stalls: (() => void)[] = [];

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    const firstTime = !seen.has(pathname);
    seen.add(pathname);
    if (pathname === "/missing.json") return new Response("Not here", { status: 404 });
    if (pathname === "/down.json" || (pathname === "/busy.json" && firstTime)) {
      return new Response("Busy", { status: 503 });
    }
    if (pathname === "/slow.json" && firstTime) await new Promise<void>((resolve) => stalls.push(resolve));
    return Response.json({ pathname, padding: " ".repeat(pathname.length * 1_000) });
  });

  const paths = [
    "a/report.json",
    "b/report.json",
    "busy.json",
    "slow.json",
    "missing.json",
    "down.json",
    "..%2F..%2Fescape",
  ];
  return {
    urls: [...paths.map((path) => `http://127.0.0.1:${server.addr.port}/${path}`), "not a URL"],
    [Symbol.asyncDispose]() {
      for (const release of stalls) release();
      return server.shutdown();
    },
  };
}
