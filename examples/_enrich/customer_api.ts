// A stand-in for a real API, and some orders as a spreadsheet saves them.

const CUSTOMERS: Record<string, object> = {
  1: { name: "Lovelace, Ada", country: "UK" },
  2: { name: "=HYPERLINK(…)", country: "NZ" },
};

export const SAMPLE = [
  "Orders of March",
  "Order;Customer;Total;Note",
  "007;1;12.50;",
  '008;2;3;"gift; wrap it"',
  "009;1;1,234;",
  "010;3;8",
  "011;99;-4;refund",
].join("\r\n");

/** Serves `GET /customers/:id` to the token `demo`. It is busy the first time that it is asked for each. */
export function customerApi(): AsyncDisposable & { readonly url: string } {
  const asked = new Set<string>();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url, headers }) => {
    const id = url.split("/").at(-1)!;
    if (headers.get("authorization") !== "Bearer demo") return new Response("Unknown token", { status: 401 });
    if (!asked.has(id)) {
      asked.add(id);
      return new Response("Busy", { status: 503 });
    }
    return Object.hasOwn(CUSTOMERS, id) ? Response.json(CUSTOMERS[id]) : new Response("Not found", { status: 404 });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, [Symbol.asyncDispose]: () => server.shutdown() };
}
