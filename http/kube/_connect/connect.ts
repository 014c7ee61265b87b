// From where a cluster is and who we are, to a client.

import * as File from "../../../file/mod.ts";
import { pipe } from "../../../function/mod.ts";
import { handOver } from "../../../io/_kit/mod.ts";
import * as IO from "../../../io/mod.ts";
import * as Http from "../../mod.ts";
import { checkOptions, Cluster, type Preferences, preferencesOf, readObject } from "../_client/mod.ts";
import type { Client, ClientOptions } from "../client.ts";
import { KubeError } from "../error.ts";
import { rereading } from "./pem.ts";
import { ConnectionPool, type Tls } from "./pool.ts";

/** A watch is renewed at least this often, so that a server that has gone silent is noticed even with no timeout. */
const LONGEST_WATCH_MS = 300_000;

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
  readonly proxy?: string | undefined;
  readonly tls: Tls;
  /** The files from which parts of `tls` came. */
  readonly paths: Tls;
  readonly token?: string | undefined;
  /** Gives the credentials that may change, for each request. */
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

/**
 * Reads a token at each request, since the file is replaced whenever the token rotates. While it is missing or empty,
 * the last token will do, until the server refuses that.
 */
export function tokenIn(path: string): IO.IO<KubeError, Credentials> {
  let last: Credentials | undefined;
  const expire = () => last = undefined;
  return IO.gen(function* () {
    const text = yield* IO.either(File.readText(path));
    const token = text._tag === "Right" && text.right.trim();
    if (token) last = { token, expire };
    if (last) return last;
    return yield* IO.fail(noCredentials(text._tag === "Left" ? text.left.message : `${path} is empty`));
  });
}

/** A client's options, checked. */
export interface Settings {
  readonly http: Http.Client;
  readonly preferences: Preferences;
}

/** Throws for options that would throw at the first request. */
export function settingsOf(options: ClientOptions, ...alsoKnown: string[]): Settings {
  checkOptions(options, ...alsoKnown, "namespace", "timeout", "retry", "maxBytes", "debug", "onWarning", "bigInts");
  const { timeout, retry, maxBytes, debug } = options;
  return { http: Http.client({ timeout, retry, maxBytes, debug }), preferences: preferencesOf(options) };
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

export function connect(endpoint: Endpoint, { http, preferences }: Settings): IO.IO<KubeError, Client> {
  const { server, namespace, proxy, tls, token, current = IO.succeed<Credentials>({}) } = endpoint;
  const make = IO.gen(function* () {
    const pool = new ConnectionPool(new URL(server), proxy);
    const transport = (request: Request) => unredirected(pool.send(request));
    const lasting = {
      transport: (request: Request) => unredirected(pool.sendApart(request)),
      timeout: Math.min(http.timeout, LONGEST_WATCH_MS),
    };
    const onDisk = rereading(endpoint.paths, tls);
    const open = IO.fn(function* () {
      const fresh = yield* current;
      const files = yield* onDisk;
      // A certificate and its key are replaced one after the other. Until they match, the old pair stays in use.
      const used = pool.use(fresh.cert ? { ca: files.ca, cert: fresh.cert, key: fresh.key } : files);
      if (used._tag === "Left" && fresh.cert) return yield* IO.fail(invalidConfig(used.left));
      const bearer = fresh.token ?? token;
      const headers = { authorization: bearer && `Bearer ${bearer}` };
      // A certificate's file is read for each request anyway.
      const expire = fresh.expire ?? (endpoint.paths.cert ? () => {} : undefined);
      return { http: Http.client({ ...http, baseUrl: server, headers, transport }), lasting, readObject, expire };
    });
    // A certificate that cannot be used is found now, and not at the first request.
    const used = pool.use(tls);
    if (used._tag === "Left") return yield* IO.fail(invalidConfig(used.left));
    return new Cluster(server, namespace, preferences, open, () => pool.close());
  });
  return handOver(make, (client) => IO.sync(() => client[Symbol.dispose]()));
}
