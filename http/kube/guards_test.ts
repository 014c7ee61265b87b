import { Either, IO, Option, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { failure } from "../../tests/_helpers.ts";
import { clientOf, configMaps, namespaces, on } from "../../tests/_kube.ts";
import { serve } from "../../tests/_servers.ts";

Deno.test("what could reach another object than was meant is refused before any request", async () => {
  await using server = serve(() => Response.json({ kind: "Status" }));
  using kube = await clientOf(server);
  const namespace = "a";
  const refused: IO<Kube.Failure, unknown, Kube.Env>[] = [
    Kube.delete(configMaps, {}),
    Kube.delete(configMaps, { name: "a" }, { preconditions: { uid: undefined } }),
    Kube.delete(namespaces, { name: "a", namespace }),
    Kube.deleteAllOf(namespaces, { namespace, all: true }),
    Kube.deleteAllOf(configMaps, { all: true }),
    Kube.deleteAllOf(configMaps, { namespace, labelSelector: undefined, fieldSelector: "metadata.name!=a" }),
    Kube.deleteAllOf(configMaps, { namespace, all: "false" as never }),
    Kube.create(configMaps, { metadata: { name: "a", resourceVersion: "1" } }),
  ];
  for (const bad of ["", ".", "..", "a/b", "a%2Fb", "%2e%2e", "\ud83c", null as never]) {
    for (const ref of [{ name: bad }, { name: "a", namespace: bad }]) {
      for (const byRef of [Kube.get, Kube.getOption, Kube.delete]) refused.push(byRef(configMaps, ref));
      for (const byObject of [Kube.create, Kube.update, Kube.statusUpdate]) {
        refused.push(byObject(configMaps, { metadata: ref }));
      }
      for (const patch of [Kube.patch, Kube.statusPatch]) refused.push(patch(configMaps, ref, { merge: {} }));
    }
    refused.push(
      Kube.listItems(configMaps, { namespace: bad }),
      Kube.deleteAllOf(configMaps, { namespace: bad, all: true }),
      Stream.collect(Kube.watch(configMaps, { namespace: bad })),
      Kube.withLease({ name: bad })(IO.never),
    );
  }
  for (
    const selector of [undefined, "", " ", ",", "=", {}, { app: undefined }, {
      "": "",
    }] as Kube.Selection["labelSelector"][]
  ) {
    refused.push(
      Kube.deleteAllOf(configMaps, { namespace, labelSelector: selector }),
      Kube.deleteAllOf(configMaps, { namespace, fieldSelector: selector }),
    );
  }
  refused.push(Kube.list(configMaps, { labelSelector: { app: "a,b" } }));
  for (const io of refused) assertEquals(await on(kube).reason(io), "Refused");
  assertEquals(server.hits, 0);
});

Deno.test("a misspelt or misplaced option is misuse, and so are a bad kind and a bad patch", () => {
  for (
    const misuse of [
      () => Kube.delete(configMaps, { name: "a" }, { dryrun: true } as never),
      () => Kube.delete(configMaps, { name: "a", dryRun: true } as never),
      () => Kube.deleteAllOf(configMaps, { namespace: "a", all: true, labels: "a" } as never),
      () => Kube.delete(configMaps, { name: "a", nameSpace: "b" } as never),
      () => Kube.delete(configMaps, { name: "a" }, { preconditions: { resourceversion: "1" } } as never),
      () => Kube.update(configMaps, { metadata: { name: "a" } }, { dryrun: true } as never),
      () => Kube.patch(configMaps, { name: "a" }, { merge: {}, dryRun: true } as never),
      () => Kube.create(configMaps, {}, { fieldValidation: "strict" as never }),
      () => Kube.fromKubeconfig({ path: "none", onWarning: false as never }),
      () => Kube.listItems(configMaps, { labelselector: "a" } as never),
      () => Kube.fromKubeconfig({ path: "none", contxt: "a" } as never),
      () => Kube.watch(configMaps, { labels: "a" } as never),
      () => Kube.controller(configMaps, () => IO.never, { workers: 2 } as never),
      () => Kube.controller(configMaps, () => IO.never, { onError: true as never }),
      () => Kube.withLease({ name: "a", identity: "" }),
      () => Kube.kind({ ...configMaps, plural: ".." }),
      () => Kube.kind({ ...configMaps, version: "apps/v1" }),
      () => Kube.patch(configMaps, { name: "a" }, { data: {} } as never),
      () => Kube.patch(configMaps, { name: "a" }, { apply: {} } as never),
    ]
  ) assertThrows(misuse, TypeError);
  for (const bad of [0, -1, NaN]) {
    assertThrows(() => Kube.withLease({ name: "a", duration: bad }), RangeError);
    assertThrows(() => Kube.controller(configMaps, () => IO.never, { resync: bad }), RangeError);
    assertThrows(() => Kube.controller(configMaps, () => IO.never, { concurrency: bad }), RangeError);
  }
});

Deno.test("a stream asks for a page only when the one before is used up, and goes on past an empty one", async () => {
  await using server = serve((_, hit) =>
    Response.json({ kind: "List", metadata: { continue: `${hit}` }, items: hit === 2 ? null : [{}, {}] })
  );
  using kube = await clientOf(server);
  const hits = await on(kube).run(
    pipe(Kube.streamItems(configMaps), Stream.take(4), Stream.map(() => server.hits), Stream.collect),
  );
  assertEquals([hits, server.hits], [[1, 1, 3, 3], 3]);
});

Deno.test("listItems takes larger pages of small objects, and goes back to 500 when one is too large", async () => {
  async function limitsFor(sizes: number[], options: Kube.ListOptions = {}) {
    const limits: number[] = [];
    const all = sizes.map((size, index) => ({ metadata: { name: `${index}` }, data: { a: "x".repeat(size) } }));
    await using server = serve((request) => {
      const query = new URL(request.url).searchParams;
      const [from, limit] = [Number(query.get("continue")), Number(query.get("limit"))];
      limits.push(limit);
      const metadata = { continue: from + limit < all.length ? `${from + limit}` : "" };
      return Response.json({ kind: "List", metadata, items: all.slice(from, from + limit) });
    });
    using kube = await clientOf(server, { maxBytes: 3_000_000 });
    const items = await IO.run(Kube.listItems(configMaps, options), { env: { kube } });
    if (items._tag === "Left") return [...limits, items.left._tag];
    assertEquals(items.right.map(({ metadata }) => metadata?.name).join(), all.map((_, index) => index).join());
    return limits;
  }
  const of = (count: number, size: number) => Array(count).fill(size);
  assertEquals(await limitsFor(of(6_000, 1)), [500, 5_000, 5_000]);
  assertEquals(await limitsFor(of(1_001, 1), { limit: 500 }), [500, 500, 500]);
  assertEquals(await limitsFor(of(1_001, 5_000)), [500, 500, 500]);
  assertEquals(await limitsFor([...of(500, 1), ...of(1_000, 4_000)]), [500, 5_000, 500, 500]);
  assertEquals(await limitsFor([...of(500, 1), ...of(500, 7_000)]), [500, 5_000, 500, "TooLargeError"]);
});

Deno.test("an answer that is not the API server's is a failure", async () => {
  const answers = [
    Response.json({ hello: 1 }),
    new Response("<h1>No</h1>", { status: 403 }),
    Response.json({ details: { name: "a", kind: "configmaps" } }, { status: 404 }),
  ];
  await using server = serve((_, hit) => answers[hit - 1]);
  using kube = await clientOf(server);
  await failure(IO.run(Kube.listItems(configMaps), { env: { kube } }), "DecodeError");
  assertStringIncludes(
    (await on(kube).refusal(Kube.getOption(configMaps, { name: "a" }))).message,
    '403 "<h1>No</h1>"',
  );
  assertEquals(await on(kube).reason(Kube.getOption(configMaps, { name: "a" })), "NotFound");
  kube[Symbol.dispose]();
  assertEquals(await on(kube).reason(Kube.list(configMaps)), "Closed");
});

Deno.test("ignoreNotFound takes a failure that was made by hand", async () => {
  const failing = (code: number, reason: string) =>
    IO.fail(new Kube.KubeError("m", { code, reason, details: { name: "not-exists-config" } }));
  assertEquals(await Kube.ignoreNotFound(IO.succeed(1)), Either.right(Option.some(1)));
  assertEquals(await Kube.ignoreNotFound(failing(404, "NotFound")), Either.right(Option.none));
  await failure(Kube.ignoreNotFound(failing(400, "BadRequest")), "KubeError");
});
