#!/usr/bin/env -S deno run --allow-net=127.0.0.1 --allow-read=. --allow-write=.
// Reads orders from CSV or JSON Lines, asks an API for each one's customer, and writes them all as CSV. With no
// arguments, it tries a flaky API on loopback.
//
//   API_URL=… API_TOKEN=… deno run -A examples/enrich.ts orders.csv --out=enriched.csv --concurrency=8 --rate=50

import { Either, File, Http, IO, pipe, TaggedError } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { parseArgs } from "@std/cli/parse-args";
import { z } from "zod";
import { customerApi, SAMPLE } from "./_enrich/customer_api.ts";

const USAGE = "Usage: API_URL=… API_TOKEN=… enrich.ts ORDERS --out=FILE [--concurrency=8] [--rate=50]";

class Usage extends TaggedError {
  readonly _tag = "Usage";
}
class ApiFailed extends TaggedError {
  readonly _tag = "ApiFailed";
}
class BadRows extends TaggedError {
  readonly _tag = "BadRows";
}
const exitCodes = { Usage: 2, FileError: 3, DecodeError: 4, TooLargeError: 4, ApiFailed: 5, BadRows: 6 };

const Flags = z.strictObject({
  _: z.tuple([z.string()], "name one file of orders"),
  out: z.string().min(1),
  concurrency: z.int().min(1).default(8),
  rate: z.int().min(1).default(50),
});
const Variables = z.object({ API_URL: z.url(), API_TOKEN: z.string().min(1) });
const Order = z.object({ order: z.string().min(1), customer: z.int().positive(), total: z.number() });
const Customer = z.object({ name: z.string(), country: z.string() });

const readSettings = Either.fn(function* (args: string[], variables: object) {
  const flags = yield* Either.decode(Flags, { fromText: true })(parseArgs(args, { string: ["_", "out"] }));
  return { ...flags, ...yield* Either.decode(Variables, { fromText: true })(variables) };
});

function readOrders(path: string, onError: (error: Either.DecodeError) => void) {
  const parse = /\.(jsonl|ndjson)$/i.test(path)
    ? Stream.jsonLines({ schema: Order, onError })
    : Stream.csv({ schema: Order, columns: ["order", "customer", "total"], onError });
  return parse(File.readChunks(path));
}

/** The client retries what may pass. A customer whom the API does not know gets empty cells. */
const withCustomer = (client: Http.Client) => (order: z.infer<typeof Order>) =>
  pipe(
    Http.get(`/customers/${order.customer}`),
    Http.readJson({ client, schema: Customer }),
    IO.catchIf((error) => error._tag === "StatusError" && error.status === 404, () => IO.succeed({})),
    IO.mapError((cause) => new ApiFailed(`Cannot enrich order ${order.order}, so nothing was written`, { cause })),
    IO.map((customer): typeof order & Partial<z.infer<typeof Customer>> => ({ ...order, ...customer })),
  );

const enrich = IO.fn(function* (args: string[], variables: object) {
  const { _: [path], out, concurrency, rate, API_URL, API_TOKEN } = yield* pipe(
    readSettings(args, variables),
    Either.mapLeft(({ message }) => new Usage(`${message}\n${USAGE}`)),
  );
  const client = Http.client({
    baseUrl: API_URL,
    headers: { authorization: `Bearer ${API_TOKEN}` },
    limit: IO.rateLimit({ count: rate, per: 1_000 }),
  });

  const rows = { done: 0, bad: 0 };
  const progress = pipe(
    IO.sleep(1_000),
    IO.tap(() => console.error(`${rows.done} orders so far`)),
    IO.repeat({ every: 1_000 }),
  );
  yield* pipe(
    readOrders(path, ({ message }) => {
      rows.bad++;
      console.error(message);
    }),
    Stream.mapIO(withCustomer(client), { concurrency }),
    Stream.tap(() => rows.done++),
    Stream.toCsv({ columns: ["order", "customer", "name", "country", "total"] }),
    // The file appears only once it is whole, so a failure or Ctrl-C leaves the old one.
    Stream.into(File.sink(out)),
    IO.alongside(progress),
  );
  console.log(`Wrote ${rows.done} orders to ${out}`);
  if (rows.bad > 0) yield* IO.fail(new BadRows(`${rows.bad} of ${rows.bad + rows.done} rows were left out`));
});

const demo = IO.fn(function* (dir: string, url: string) {
  yield* File.writeText(`${dir}/orders.csv`, SAMPLE);
  const enriched = enrich([`${dir}/orders.csv`, `--out=${dir}/out.csv`], { API_URL: url, API_TOKEN: "demo" });
  yield* pipe(enriched, IO.catchTag("BadRows", ({ message }) => IO.succeed(console.log(message))));
  console.log(yield* File.readText(`${dir}/out.csv`));
});

const program = Deno.args.length > 0
  ? enrich(Deno.args, Deno.env.toObject())
  : IO.using(IO.sync(customerApi), ({ url }) => File.withTempDir((dir) => demo(dir, url), { dir: "." }));
await IO.main(program, { exitCodes, trace: false });
