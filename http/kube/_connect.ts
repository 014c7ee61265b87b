// From where a cluster is and who we are, to a client.

import { toError } from "../../either/_message/mod.ts";
import { type Either, left, map, tryCatch } from "../../either/mod.ts";
import * as File from "../../file/mod.ts";
import { pipe } from "../../function/mod.ts";
import { handOver } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Http from "../mod.ts";
import { checkOptions } from "./_action.ts";
import { Cluster } from "./_cluster.ts";
import type { Client, ClientOptions } from "./client.ts";
import { KubeError } from "./error.ts";

export interface Credentials {
  readonly token?: string | undefined;
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
  /** Says that the server refused them. It is there only if others may then be had. */
  readonly expire?: (() => void) | undefined;
}

export interface Endpoint {
  readonly server: string;
  readonly namespace: string;
  readonly ca: string | undefined;
  readonly proxy?: string | undefined;
  /** Those that never change. */
  readonly fixed: Credentials;
  /** Gives those that may, for each request. */
  readonly current?: IO.IO<KubeError, Credentials> | undefined;
}

/** The failure to set a client up. */
export function invalidConfig(why: string, cause?: unknown): KubeError {
  return new KubeError(`Cannot connect to the cluster: ${why}`, {
    code: 0,
    reason: "InvalidConfig",
    ...(cause ? { cause } : {}),
  });
}

/** Turns a failure to read a setting into a KubeError. */
export function asConfig<A>(self: IO.IO<Error, A>): IO.IO<KubeError, A> {
  return pipe(self, IO.mapError((error) => invalidConfig(error.message, error)));
}

/** The failure to get a token or a certificate. */
export function noCredentials(why: string): KubeError {
  return new KubeError(`Cannot get credentials for the cluster: ${why}`, { code: 0, reason: "NoCredentials" });
}

/** Reads a token at each request, since the file is replaced whenever the token rotates. */
export function tokenIn(path: string): IO.IO<KubeError, Credentials> {
  return pipe(
    File.readText(path),
    IO.mapError((error) => noCredentials(error.message)),
    IO.flatMap((text) =>
      text.trim() ? IO.succeed({ token: text.trim(), expire() {} }) : IO.fail(noCredentials(`${path} is empty`))
    ),
  );
}

/** Throws for options that would throw at the first request. */
export function httpOptions(options: ClientOptions, ...alsoKnown: string[]): Http.Client {
  checkOptions(options, ...alsoKnown, "namespace", "timeout", "retry", "maxBytes", "debug");
  const { timeout, retry, maxBytes, debug } = options;
  return Http.client({ timeout, retry, maxBytes, debug });
}

/** Following a redirect would turn a POST into a GET, which would then pass for a success. */
async function unredirected(pending: Promise<Response>): Promise<Response> {
  const response = await pending;
  if (response.status < 300 || response.status > 399) return response;
  await response.body?.cancel();
  return new Response(response.status === 304 ? null : "a redirect. Use the server's own URL", {
    status: response.status,
  });
}

export function connect(endpoint: Endpoint, options: Http.Client): IO.IO<KubeError, Client> {
  const { server, namespace, fixed, current = IO.succeed({}) } = endpoint;
  const make = IO.suspend(() => {
    const pool = new Pool(endpoint);
    const channel = ({ token, cert, key, expire }: Credentials) =>
      pipe(
        pool.for(cert, key),
        map((client) => {
          const headers = { authorization: token && `Bearer ${token}` };
          const transport = (request: Request) => unredirected(fetch(request, { client: pool.latest ?? client }));
          return { http: Http.client({ ...options, baseUrl: server, headers, transport }), expire };
        }),
      );
    const open = () => pipe(current, IO.flatMap((fresh: Credentials) => channel({ ...fixed, ...fresh })));
    // A certificate that cannot be used is found now, and not at the first request.
    return IO.fromEither(
      pipe(pool.for(fixed.cert, fixed.key), map(() => new Cluster(server, namespace, open, () => pool.close()))),
    );
  });
  return handOver(make, (client) => IO.sync(() => client[Symbol.dispose]()));
}

/** The connections. A client certificate belongs to them, so a new one needs new ones. */
class Pool {
  latest: Deno.HttpClient | undefined;
  #cert: string | undefined;
  #closed = false;

  constructor(private readonly endpoint: Endpoint) {}

  for(cert: string | undefined, key: string | undefined): Either<KubeError, Deno.HttpClient> {
    const { ca, proxy, server } = this.endpoint;
    if (cert && !server.startsWith("https:")) return left(invalidConfig("a client certificate needs an https: server"));
    return tryCatch(() => {
      if (this.latest && (this.#closed || cert === this.#cert)) return this.latest;
      const made = Deno.createHttpClient({
        caCerts: ca ? [ca] : [],
        proxy: proxy ? { url: proxy } : undefined,
        ...(cert && { cert, key }),
      });
      this.latest?.close();
      this.#cert = cert;
      return this.latest = made;
    }, (thrown) => {
      const { message } = toError(thrown);
      const hint = message.includes("UnsupportedCertVersion")
        ? ". Deno needs an X.509 v3 certificate: issue it with extensions"
        : "";
      return invalidConfig(
        `the certificate, its key or the proxy cannot be used: ${message.replace(/\w+:\/\/\S+/g, "…")}${hint}`,
      );
    });
  }

  close(): void {
    this.#closed = true;
    this.latest?.close();
  }
}
