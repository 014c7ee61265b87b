import { isDeno, needsDeno } from "../../_internal/mod.ts";
import { checkDuration, toError } from "../../either/_message/mod.ts";
import { TaggedError } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import { Listener } from "./_listener.ts";
import type { Handler } from "./handler.ts";
import { recover, type RecoverOptions } from "./recover.ts";

/** Where to listen, and how to stop. */
export interface ServeOptions extends RecoverOptions {
  /** The default is 8000. With 0, the system chooses a free one. */
  readonly port?: number | undefined;
  /** The default is `0.0.0.0`, which other machines can reach. */
  readonly hostname?: string | undefined;
  /** A certificate chain in PEM, to serve HTTPS. */
  readonly cert?: string | undefined;
  /** Its private key in PEM. */
  readonly key?: string | undefined;
  /** Called once it listens. The default prints the URL. */
  readonly onListen?: ((address: Deno.NetAddr) => void) | undefined;
  /** The milliseconds that requests get to finish when it is cancelled. The default is 10,000. */
  readonly drainTimeout?: number | undefined;
}

/**
 * A server could not start: the port is taken, a permission is missing, or the certificate is invalid.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertInstanceOf } from "@std/assert";
 *
 * const result = await Server.serve(Server.empty, { hostname: "127.0.0.1", port: 0, cert: "no", key: "no" });
 * assertInstanceOf(Either.isLeft(result) && result.left, Server.ListenError);
 * ```
 */
export class ListenError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "ListenError";
  /** The address that it tried. */
  readonly hostname: string;
  /** The port that it tried. */
  readonly port: number;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { hostname: string; port: number; cause?: unknown }) {
    super(message, fields);
    this.hostname = fields.hostname;
    this.port = fields.port;
  }
}

/**
 * Serves until it is cancelled, with `recover` around the handler. Then it takes no new request, and waits for those
 * under way. After `drainTimeout` it cancels them, waits for the cleanup of their IOs, and answers them with 503.
 *
 * Give an endless body that is not from `events` the context's `signal`, as in `Stream.toReadable(chunks, { signal })`.
 * Otherwise Deno cannot close its connection, which stays open until the process ends.
 *
 * @example
 * ```ts
 * import { Either, Http, IO, pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const listening = Promise.withResolvers<Deno.NetAddr>();
 * const server = Server.serve(() => new Response("ok"), { hostname: "127.0.0.1", port: 0, onListen: listening.resolve });
 * const client = IO.gen(function* () {
 *   const { port } = yield* IO.promise(() => listening.promise);
 *   return yield* pipe(Http.get(`http://127.0.0.1:${port}`), Http.readText());
 * });
 * assertEquals(await IO.race([server, client]), Either.right("ok"));
 * ```
 */
export function serve(handler: Handler, options: ServeOptions = {}): IO.IO<ListenError, never> {
  const { port = 8000, hostname = "0.0.0.0", cert, key, onListen, drainTimeout = 10_000 } = options;
  checkDuration("drainTimeout", drainTimeout);
  const recovered = recover(options)(handler);

  function start(): Listener {
    if (!isDeno()) throw new Error(`${needsDeno("Server.serve")}. Give the handler to that host's own server`);
    return new Listener(recovered, { port, hostname, cert, key, onListen });
  }
  const listen = IO.tryCatch(start, (thrown) => {
    const { name, message } = toError(thrown);
    const why = name === "AddrInUse" ? "the port is in use. Stop what uses it, or pass another { port }" : message;
    return new ListenError(`Cannot listen on ${hostname}:${port}: ${why}`, { hostname, port, cause: thrown });
  });
  return IO.bracket(
    listen,
    (listener) => IO.promise(() => listener.died()),
    (listener) => listener.drain(drainTimeout),
  );
}
