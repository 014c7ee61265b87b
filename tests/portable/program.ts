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
  transport: pipe(Server.router({ "POST /echo": echo }), Server.withTimeout(5_000), Server.withCors("*")),
});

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
