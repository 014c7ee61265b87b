// Which proxy a cluster is reached through. Deno reads the environment when it makes a client, has no option to do
// without a proxy, sends even loopback through one, and lets NO_PROXY overrule one that was asked for by name.

const VARIABLES = ["HTTPS_PROXY", "HTTP_PROXY", "ALL_PROXY", "NO_PROXY"];

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost\.?|127(\.\d+){3}|\[::1\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(hostname);
}

/** Makes a client that uses the `proxy` whatever NO_PROXY says, or else that of the environment, unless `server` is exempt. */
export function routedClient(
  server: URL,
  proxy: string | undefined,
  options: Deno.CreateHttpClientOptions,
): Deno.HttpClient {
  const make = (proxy?: Deno.Proxy) => Deno.createHttpClient({ ...options, proxy });
  const found = proxyVariables();
  if (proxy) return found?.exempt ? withNoProxy(",", () => make({ url: proxy })) : make({ url: proxy });
  if (found) {
    const isDirect = found.hasProxy && (isLoopback(server) || isExempt(server, found.exempt));
    return isDirect ? withNoProxy(`${found.exempt},${server.hostname.replace(/[[\]]/g, "")}`, make) : make();
  }
  // This transport skips TLS, so it is only for `http:`. Over `https:` a proxy sees nothing but the address.
  const isPlain = server.protocol === "http:" && isLoopback(server);
  return make(isPlain ? { transport: "tcp", hostname: server.hostname, port: Number(server.port || 80) } : undefined);
}

/** What the environment says, if it may be read without asking. */
function proxyVariables(): { hasProxy: boolean; exempt: string } | undefined {
  const spellings = VARIABLES.map((name) => [name, name.toLowerCase()]);
  const mayRead = (variable: string) => Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  if (!spellings.flat().every(mayRead)) return undefined;
  const values = spellings.map(([upper, lower]) => Deno.env.get(upper!) || Deno.env.get(lower!) || "");
  return { exempt: values.pop()!, hasProxy: values.some(Boolean) };
}

/** Whether NO_PROXY names the server in a way that Go knows: also `*`, `*.domain`, or with a port. Deno does the ranges. */
export function isExempt({ hostname, port, protocol }: URL, list: string): boolean {
  return list.toLowerCase().split(",").some((entry) => {
    const [, dot, host, onlyPort] = /^(\*?\.)?(.*?)(?::(\d+))?$/s.exec(entry.trim())!;
    if (!host || (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80")))) return false;
    return host === "*" || hostname.endsWith(`.${host}`) || (!dot && hostname === host);
  });
}

function withNoProxy<A>(value: string, fn: () => A): A {
  const before = Deno.env.get("NO_PROXY");
  Deno.env.set("NO_PROXY", value);
  try {
    return fn();
  } finally {
    if (before === undefined) Deno.env.delete("NO_PROXY");
    else Deno.env.set("NO_PROXY", before);
  }
}
