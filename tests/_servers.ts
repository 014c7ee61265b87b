import { utf8 } from "./_helpers.ts";

/** A server on loopback for `await using`. `hits` counts its requests, and the handler is told the count. */
export function serve(handler: (request: Request, hit: number) => Response | Promise<Response>) {
  const server: Deno.HttpServer<Deno.NetAddr> = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => handler(request, ++self.hits),
  );
  const self = { url: `http://127.0.0.1:${server.addr.port}`, hits: 0, [Symbol.asyncDispose]: () => server.shutdown() };
  return self;
}

/**
 * A server that speaks raw bytes, to misbehave in ways that `Deno.serve` cannot. `answer` gives what to write for a
 * request, and whether to hang up after it. `open` counts the connections that the client has not closed.
 */
export function serveRaw(answer: (hit: number, request: string) => { write?: string | Uint8Array; hangUp?: boolean }) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const connections = new Set<Deno.Conn>();
  const talks: Promise<void>[] = [];

  async function talk(connection: Deno.Conn) {
    connections.add(connection);
    const buffer = new Uint8Array(65_536);
    try {
      for (let count; (count = await connection.read(buffer));) {
        const request = new TextDecoder().decode(buffer.subarray(0, count));
        if (!/^[A-Z]+ \//.test(request)) continue;
        const { write = "", hangUp } = answer(++self.hits, request);
        let bytes = typeof write === "string" ? utf8(write) : write;
        while (bytes.length > 0) bytes = bytes.subarray(await connection.write(bytes));
        if (hangUp) break;
      }
    } catch {
      // The client went away.
    }
    if (connections.delete(connection)) connection.close();
  }

  const accepting = (async () => {
    for await (const connection of listener) talks.push(talk(connection));
  })();
  const self = {
    url: `http://127.0.0.1:${listener.addr.port}`,
    hits: 0,
    get open() {
      return connections.size;
    },
    async [Symbol.asyncDispose]() {
      listener.close();
      await accepting;
      for (const connection of connections) if (connections.delete(connection)) connection.close();
      await Promise.all(talks);
    },
  };
  return self;
}

/** The head of a raw response. */
export function head(length: number, status = "200 OK", more = "") {
  return `HTTP/1.1 ${status}\r\ncontent-length: ${length}\r\n${more}\r\n`;
}

/** A loopback URL at which nothing listens. */
export function closedUrl() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return `http://127.0.0.1:${listener.addr.port}`;
}

/** Serves a handler that takes no count of its hits. */
export const serveApp = (app: (request: Request) => Response | Promise<Response>) => serve((request) => app(request));
