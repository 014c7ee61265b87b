// What runs under Node and in a browser: every portable module, and real HTTP calls.

import { Either, Fn, Http, IO, Option, pipe, Predicate } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import * as Arr from "@penstock/fp/function/array";
import * as Format from "@penstock/fp/function/format";
import * as Num from "@penstock/fp/function/math";
import * as Kube from "@penstock/fp/http/kube";
import * as Server from "@penstock/fp/http/server";
import * as Stream from "@penstock/fp/io/stream";

const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
const echo = Server.handle((request) => pipe(Server.readJson(request), IO.map((value) => Response.json(value))));
const local = Http.client({
  transport: pipe(
    Server.router({
      "POST /echo": echo,
      "GET /events": (_, context) => Server.events(Stream.fromIterable([{ data: "a\nb" }]), context),
    }),
    Server.withTimeout(5_000),
    Server.withCors("*"),
  ),
});

/** The values of a queue, through a worker pool, gzip and JSON Lines. */
function pipeline(): IO<unknown, unknown> {
  const jobs = IO.queue<number>(1);
  const limited = IO.rateLimit({ count: 2, per: 1 });
  const pages = Stream.paginate(1, (n) => IO.succeed({ items: [n], next: n < 2 ? n + 1 : undefined }));
  const offer = (n: number) => IO.callback<never, boolean>((resume) => resume(jobs.offer(n)));
  return pipe(
    Stream.merge(Stream.fromQueue(jobs), Stream.broadcast<number>(1).stream),
    Stream.takeWhile((n) => n < 3),
    Stream.mapIO((n) => pipe(IO.succeed(`${n}234567890123456789\n`), limited, IO.span("job")), { concurrency: 2 }),
    Stream.map((line) => new TextEncoder().encode(line)),
    Stream.through(() => new CompressionStream("gzip")),
    Stream.through(() => new DecompressionStream("gzip")),
    Stream.jsonLines({ bigInts: true }),
    Stream.map(String),
    Stream.batch(5, { within: 10_000 }),
    Stream.collect,
    IO.alongside(pipe(pages, Stream.forEach(offer), IO.onExit(() => jobs.offer(3)))),
  );
}

export const tour = IO.fn(function* (baseUrl: string) {
  const client = Http.client({ baseUrl, retry: { delay: 0 } });
  const tagOf = (result: Either<{ _tag: string }, unknown>) => Either.isLeft(result) && result.left._tag;
  const kube = Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]);
  return {
    retried: yield* pipe(Http.get("flaky"), Http.readJson({ client })),
    redirected: yield* pipe(Http.get("moved"), Http.readJson({ client })),
    missing: tagOf(yield* IO.either(pipe(Http.get("none"), Http.readText({ client })))),
    timedOut: tagOf(yield* IO.either(pipe(IO.never, IO.timeout(1)))),
    lines: yield* pipe(Http.get("lines"), Http.readStream({ client }), Stream.lines(), Stream.collect),
    echoed: yield* pipe(Http.post("http://local/echo"), Http.jsonBody([1]), Http.readJson({ client: local })),
    pods: (yield* pipe(Kube.listItems(pods), IO.provide({ kube }))).length,
    watched: yield* pipe(
      Kube.watch(pods),
      Stream.take(2),
      Stream.map(({ type }) => type),
      Stream.collect,
      IO.provide({ kube }),
    ),
    pipeline: yield* pipeline(),
    pages: yield* pipe(Http.get("page"), Http.readPages({ client }), Stream.map(({ value }) => value), Stream.collect),
    events: yield* pipe(
      Http.get("http://local/events"),
      Http.readEvents({ client: local }),
      Stream.map(({ data }) => data),
      Stream.collect,
    ),
    debounced: Option.toNullable(yield* IO.promise(() => Fn.debounce((n: number) => n, 1)(2))),
    same: Predicate.deepEqual(new Set([{ a: 1 }, { b: 2 }]))(new Set([{ b: 2 }, { a: 1 }])),
    sum: `${Format.html`<b>${Format.number(Num.sum(Arr.range(1, yield* Convert.toInt("100"))))}</b>`}`,
    bigInt: yield* Convert.toJson(yield* Convert.parseJson("[9007199254740993]", { bigInts: true }), { bigInts: true }),
    deflated: yield* pipe(Http.get("deflated"), Http.readText({ client })),
    base64: yield* Convert.toText(yield* Convert.fromBase64(yield* Convert.toBase64("🌊"))),
  };
});

/** Runs the tour, and sends its outcome to the server. */
export async function report(baseUrl: string): Promise<void> {
  const outcome = await IO.run(tour(baseUrl)).catch((defect) => `${defect?.stack}`);
  await fetch(`${baseUrl}/report`, { method: "POST", body: JSON.stringify(outcome) });
}
