import { IO } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { start, utf8 } from "./_helpers.ts";

/** Runs `Server.serve` on loopback, for `await using`. `errors` gathers what it reports. */
export async function serving(handler: Server.Handler, options: Server.ServeOptions = {}) {
  const listening = Promise.withResolvers<Deno.NetAddr>();
  const errors: unknown[] = [];
  const onError = (error: unknown) => errors.push(error);
  const stop = start(
    Server.serve(handler, { hostname: "127.0.0.1", port: 0, onListen: listening.resolve, onError, ...options }),
  );
  const { port } = await listening.promise;
  let stopping: Promise<void> | undefined;
  const url = `http://127.0.0.1:${port}`;
  return {
    url,
    port,
    errors,
    /** Fetches a path, and reads all of the response. */
    async get(path = "/", init?: RequestInit) {
      const response = await fetch(url + path, { redirect: "manual", ...init });
      return { status: response.status, headers: response.headers, text: await response.text() };
    },
    /** Sends a request as it is written, then half-closes if `cut`, and gives the response, which must be small. */
    async raw(head: string, body = "", cut = false) {
      using connection = await Deno.connect({ hostname: "127.0.0.1", port });
      await connection.write(utf8(`${head}\r\nconnection: close\r\n\r\n${body}`));
      if (cut) await IO.sleep(20).then(() => connection.closeWrite());
      let text = "";
      const isWhole = () => text.split("\r\n\r\n")[1]?.length >= Number(/content-length: (\d+)/.exec(text)?.[1]);
      for (let buffer = new Uint8Array(4_096), count; !isWhole() && (count = await connection.read(buffer));) {
        text += new TextDecoder().decode(buffer.subarray(0, count));
      }
      return text;
    },
    [Symbol.asyncDispose]: () => stopping ??= stop(),
  };
}

/** Calls a handler with no server. */
export async function ask(app: Server.App, path = "/", init?: RequestInit) {
  const response = await app(new Request(`http://localhost${path}`, init));
  return { status: response.status, headers: response.headers, text: await response.text() };
}

export const ok = () => new Response("ok");
