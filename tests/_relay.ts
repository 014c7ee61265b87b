/** A loopback proxy in front of a server, for `await using`, that passes bytes on until it is told to misbehave. */
export function relay(server: string) {
  const target = new URL(server);
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const links = new Set<{ isStalled: boolean; close(): void }>();
  const talks: Promise<void>[] = [];

  async function talk(client: Deno.Conn) {
    const ends = [client];
    const link = { isStalled: self.isDeaf, close: () => ends.splice(0).forEach((end) => end.close()) };
    async function pass(from: Deno.Conn, to: Deno.Conn) {
      const buffer = new Uint8Array(65_536);
      for (let count; (count = await from.read(buffer));) {
        for (let sent = 0; sent < count && !link.isStalled;) sent += await to.write(buffer.subarray(sent, count));
      }
    }
    links.add(link);
    try {
      const upstream = await Deno.connect({ hostname: target.hostname, port: Number(target.port) });
      if (ends.length === 0) upstream.close();
      else ends.push(upstream);
      // A stalled link does not even pass on that the server has hung up.
      const down = pass(upstream, client).catch(() => {}).then(() => link.isStalled || link.close());
      await pass(client, upstream).catch(() => {});
      link.close();
      await down;
    } catch {
      link.close();
    }
    links.delete(link);
  }

  const accepting = (async () => {
    for await (const client of listener) talks.push(talk(client));
  })();
  const self = {
    url: `${target.protocol}//127.0.0.1:${listener.addr.port}`,
    /** Whether new connections are stalled from the start. */
    isDeaf: false,
    get open() {
      return links.size;
    },
    cut: () => links.forEach((link) => link.close()),
    /** From now on, the connections that are open lose every byte. */
    stall: () => links.forEach((link) => link.isStalled = true),
    async [Symbol.asyncDispose]() {
      listener.close();
      await accepting;
      self.cut();
      await Promise.all(talks);
    },
  };
  return self;
}
