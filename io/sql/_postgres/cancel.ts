import { builtin } from "../../../_internal/mod.ts";
import type { Client, Pool, Socket } from "./pg.ts";

const CANCEL_REQUEST = 80_877_102;

/**
 * Asks the server, on a socket of its own, to stop whatever a client is running. It ends when the server has closed that
 * socket. Only then has the request been passed on, and can no longer hit a later statement.
 */
export async function requestCancel(pool: Pool, client: Client, signal: AbortSignal): Promise<void> {
  const { host, port, processID, secretKey } = client;
  if (!host || !port || typeof processID !== "number" || typeof secretKey !== "number") {
    throw new Error("the client does not tell where its server is");
  }
  const request = new DataView(new ArrayBuffer(16));
  [16, CANCEL_REQUEST, processID, secretKey].forEach((word, index) => request.setInt32(index * 4, word));

  signal.throwIfAborted();
  const socket = socketFor(pool);
  const { promise: closed, resolve, reject } = Promise.withResolvers<void>();
  const giveUp = () => reject(signal.reason);
  signal.addEventListener("abort", giveUp);
  try {
    socket.on("error", reject).on("close", resolve).on("connect", () => socket.write(new Uint8Array(request.buffer)));
    if (host.startsWith("/")) socket.connect(`${host}/.s.PGSQL.${port}`);
    else socket.connect(port, host);
    // A socket that is not read never learns of its end.
    socket.resume();
    await closed;
  } finally {
    signal.removeEventListener("abort", giveUp);
    socket.destroy();
  }
}

/** A socket that goes the way of the pool's own, which may be through a tunnel or a cloud's connector. */
function socketFor({ options }: Pool): Socket {
  if (typeof options?.stream === "function") return options.stream(options);
  return new (builtin<{ Socket: new () => Socket }>("node:net")!.Socket)();
}
