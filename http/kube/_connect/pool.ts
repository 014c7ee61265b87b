// The connections to a cluster.

import { toError } from "../../../either/_message/mod.ts";
import { type Either, left, right, tryCatch } from "../../../either/mod.ts";
import { routedClient } from "./proxy.ts";

/** What a connection is made with. */
export interface Tls {
  readonly ca?: string | undefined;
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
}

/** How Deno says that an HTTP/2 server turned a request away unread, by GOAWAY or REFUSED_STREAM. It has no code for it. */
const UNREAD = /connection error received: not a result of an error|stream error received: refused stream/;

interface Connection {
  readonly client: Deno.HttpClient;
  answers: number;
}

export class ConnectionPool {
  #tls: Tls | undefined;
  #shared: Connection | undefined;
  #closed = false;

  constructor(private readonly server: URL, private readonly proxy: string | undefined) {}

  /** Sends later requests with these. If they cannot be used it says why, and nothing changes. */
  use(tls: Tls): Either<string, unknown> {
    const { ca, cert, key } = tls;
    const now = this.#tls;
    if (this.#closed || (now && now.ca === ca && now.cert === cert && now.key === key)) return right(undefined);
    if (cert && this.server.protocol !== "https:") return left("a client certificate needs an https: server");
    return tryCatch(() => {
      const client = this.#connect(tls);
      this.#drop();
      this.#shared = { client, answers: 0 };
      this.#tls = { ca, cert, key };
    }, (thrown) => {
      const { message } = toError(thrown);
      const hint = message.includes("UnsupportedCertVersion")
        ? ". Deno needs an X.509 v3 certificate: issue it with extensions"
        : "";
      return `the certificate, its key or the proxy cannot be used: ${message.replace(/\w+:\/\/\S+/g, "…")}${hint}`;
    });
  }

  /** Sends a request on the shared connections, and never twice if the server may have acted on it. */
  readonly send = async (request: Request): Promise<Response> => {
    if (request.method === "GET") return await this.#send(request);
    // When a reused connection drops, `fetch` sends a request again by itself, unless it has to stream the body.
    const body = await request.blob();
    try {
      return await this.#send(request, body);
    } catch (thrown) {
      if (!UNREAD.test(String(toError(thrown).cause))) throw thrown;
      return await this.#send(request, body);
    }
  };

  /** Sends a request on a connection of its own. Under HTTP/2, a body that is not read holds up all the others. */
  readonly sendApart = async (request: Request): Promise<Response> => {
    using client = this.#connect(this.#tls!, { http2: false, poolMaxIdlePerHost: 0 });
    return await fetch(request, { client });
  };

  close(): void {
    this.#closed = true;
    this.#drop();
  }

  async #send(request: Request, body?: Blob): Promise<Response> {
    const connection = this.#shared ??= { client: this.#connect(this.#tls!), answers: 0 };
    const { client, answers } = connection;
    const { url, method, headers, signal } = request;
    // An HTTP/2 connection whose packets are lost stays in use for many minutes. So one that has answered nothing
    // while a request waited in vain is given up. Its other requests go on.
    const giveUp = () => this.#shared === connection && connection.answers === answers && this.#drop();
    signal.addEventListener("abort", giveUp);
    try {
      const response = await fetch(url, { method, headers, signal, body, client, redirect: "manual" });
      connection.answers++;
      return response;
    } finally {
      signal.removeEventListener("abort", giveUp);
    }
  }

  #connect({ ca, cert, key }: Tls, more?: Deno.CreateHttpClientOptions): Deno.HttpClient {
    if (this.#closed) throw new Error("the client is disposed of");
    return routedClient(this.server, this.proxy, { caCerts: ca ? [ca] : [], ...(cert && { cert, key }), ...more });
  }

  #drop(): void {
    this.#shared?.client.close();
    this.#shared = undefined;
  }
}
