import type { Client } from "./pg.ts";

const CANCEL_REQUEST = 80_877_102;

/**
 * Asks the server, on a socket of its own, to stop whatever a client is running. It ends when the server has closed that
 * socket. Only then has the request been passed on, and can no longer hit a later statement.
 */
export async function requestCancel({ host, port, processID, secretKey }: Client, signal: AbortSignal): Promise<void> {
  if (!host || !port || typeof processID !== "number" || typeof secretKey !== "number") {
    throw new Error("the client does not tell where its server is");
  }
  const socket = host.startsWith("/")
    ? await Deno.connect({ transport: "unix", path: `${host}/.s.PGSQL.${port}` })
    : await Deno.connect({ hostname: host, port, signal });
  const close = () => socket.close();
  signal.addEventListener("abort", close);
  try {
    signal.throwIfAborted();
    const request = new DataView(new ArrayBuffer(16));
    [16, CANCEL_REQUEST, processID, secretKey].forEach((word, index) => request.setInt32(index * 4, word));
    const bytes = new Uint8Array(request.buffer);
    for (let sent = 0; sent < bytes.length;) sent += await socket.write(bytes.subarray(sent));
    while (await socket.read(bytes) !== null);
  } finally {
    signal.removeEventListener("abort", close);
    socket[Symbol.dispose]();
  }
}
