import { Either, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { type Recorded, spansOf } from "../tests/_otlp.ts";
import { script } from "../tests/_process.ts";

const familyOf = (spans: Recorded[]) => spans.map(({ name, parent }) => `${parent ?? ""} > ${name}`).sort();

Deno.test("span() changes nothing with telemetry off", () => {
  assertEquals(IO.runSync(pipe(IO.fail("no"), IO.span("a"))), Either.left("no"));
});

Deno.test("span() records its attributes and each outcome, and passes the outcome on", async () => {
  const spans = await spansOf(`
    const check = (seen, wanted) => { if (JSON.stringify(seen) !== JSON.stringify(wanted)) throw new Error(Deno.inspect(seen)); };
    check(IO.runSync(pipe(IO.succeed(1), IO.span("good", { id: "7", none: undefined }))), Either.right(1));
    const failing = IO.gen(function* pricing() { yield* pipe(IO.never, IO.span("slow"), IO.timeout(1)); });
    check((await pipe(failing, IO.span("failed"))).left._tag, "TimeoutError");
    check(await IO.run(pipe(IO.sync(() => { throw "bug"; }), IO.span("broken"))).catch((thrown) => thrown), "bug");`);
  assertEquals(spans.map(({ name, attributes, error }) => [name, attributes, error]), [
    ["good", { "id": "7", "penstock.outcome": "Success" }, undefined],
    ["slow", { "penstock.outcome": "Cancelled" }, undefined],
    ["failed", { "penstock.outcome": "Failure", "error.type": "TimeoutError" }, "The work did not finish within 1 ms"],
    ["broken", { "penstock.outcome": "Defect", "error.type": "_OTHER" }, "bug"],
  ]);
  assertStringIncludes(spans[2].json, "at pricing");
});

Deno.test("span() has the right parent among branches, forks, cleanup and runs that share a lock", async () => {
  const spans = await spansOf(`
    const lock = IO.semaphore(1);
    const leaf = (name) => pipe(IO.sleep(1), IO.span(name));
    const branch = (name) => pipe(lock(leaf(name + "-locked")), IO.ensuring(leaf(name + "-cleanup")), IO.span(name));
    const work = (name) => IO.gen(function* () {
      const fork = yield* IO.fork(pipe(IO.sleep(2), IO.flatMap(() => leaf(name + "-fork"))));
      yield* pipe(IO.all([branch(name + "1"), branch(name + "2")]), IO.span(name));
      yield* fork.join();
      yield* leaf(name + "-after");
    });
    await Promise.all([IO.run(work("a")), IO.run(work("b"))]);`);
  const expected = ["a", "b"].flatMap((run) => [
    ...[run, `${run}-fork`, `${run}-after`].map((name) => ` > ${name}`),
    ...[run + 1, run + 2].flatMap((it) => [`${run} > ${it}`, `${it} > ${it}-locked`, `${it} > ${it}-cleanup`]),
  ]);
  assertEquals(familyOf(spans), expected.sort());
});

Deno.test("Deno's spans for fetch and serve nest under and over ours, and a server's has its route", async () => {
  const spans = await spansOf(`
    import * as Server from "@penstock/fp/http/server";
    const show = Server.handle(() => pipe(IO.sleep(1), IO.map(() => new Response()), IO.span("show")));
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, Server.router({ "GET /users/:id": show }));
    const get = pipe(Http.get("http://127.0.0.1:" + server.addr.port + "/users/7"), Http.readText());
    await pipe(IO.all([get, get], { concurrency: 1 }), IO.tap(() => IO.span("then")(IO.sleep(1))), IO.span("call"));
    await pipe(get, IO.tap(() => IO.span("alone")(IO.sleep(1))));
    await server.shutdown();`);
  assertEquals(familyOf(spans), [
    " > GET",
    " > alone",
    " > call",
    ...Array(3).fill("GET /users/:id > show"),
    ...Array(3).fill("GET > GET /users/:id"),
    "call > GET",
    "call > GET",
    "call > then",
  ]);
  assertEquals(spans.find(({ kind }) => kind === 2)?.attributes["http.route"], "/users/:id");
});

Deno.test("the route goes once on the server's span, and not on a span of the user's around the router", async () => {
  const spans = await spansOf(`
    import * as Server from "@penstock/fp/http/server";
    const inner = pipe(Server.router({ "/api/users/:id": () => new Response() }), Server.withAuth(async () => true));
    const app = Server.router({ "/api/*rest": inner });
    const mine = (request, info) =>
      IO.main(pipe(IO.promise(async () => app(request, info)), IO.span("mine", { "penstock.outcome": "x" })));
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, mine);
    for (const method of ["GET", "MADE-UP"]) {
      await pipe(Http.request(method, "http://127.0.0.1:" + server.addr.port + "/api/users/7"), Http.readText());
    }
    await server.shutdown();`);
  assertEquals(familyOf(spans).filter((line) => line.endsWith("mine")), [
    "GET /api/users/:id > mine",
    "HTTP /api/users/:id > mine",
  ]);
  for (const { json } of spans) assert((json.match(/"(http\.route|penstock\.outcome)"/g) ?? []).length <= 1, json);
});

Deno.test("spans are exported and nest under npm's SDK, with no context manager", async () => {
  const source = `
    import { trace } from "@opentelemetry/api";
    import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
    const exporter = new InMemorySpanExporter();
    trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
    await pipe(IO.all([IO.span("a")(IO.sleep(1)), IO.span("b")(IO.sleep(2))]), IO.span("job"));
    const spans = exporter.getFinishedSpans();
    const nameOf = (id) => spans.find((span) => span.spanContext().spanId === id)?.name ?? "";
    console.log(spans.map((span) => nameOf(span.parentSpanContext?.spanId) + ">" + span.name).sort().join());`;
  const { stdout, stderr } = await script(source, ["-A"]).ended;
  assertEquals(stdout, ">job,job>a,job>b\n", stderr);
});
