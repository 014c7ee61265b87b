// What the client makes of a server's answers: retries, reasons and warnings.

import { IO } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { assert, assertEquals } from "@std/assert";
import { stub } from "@std/testing/mock";
import { failure, rejection } from "../../tests/_helpers.ts";
import { clientOf, configMaps, on } from "../../tests/_kube.ts";
import { head, serve, serveRaw } from "../../tests/_servers.ts";

const a = { name: "a" };
const get = Kube.get(configMaps, a);
const create = Kube.create(configMaps, { metadata: a });
const writes: IO<Kube.Failure, unknown, Kube.Env>[] = [
  create,
  Kube.update(configMaps, { metadata: a }),
  Kube.patch(configMaps, a, { json: [] }),
  Kube.delete(configMaps, a),
];
const ok = (headers: HeadersInit = {}) => Response.json({ kind: "ConfigMap" }, { headers });

/** How an operation ends, and after how many requests. A negative status comes with `Retry-After: 0`. */
async function after(statuses: number[], io: IO<Kube.Failure, unknown, Kube.Env>, options?: Kube.ClientOptions) {
  await using server = serve((_, hit) => {
    const status = statuses[hit - 1];
    const headers = { location: "/elsewhere", ...status < 0 && { "retry-after": "0" } };
    return status ? new Response("plain text", { status: Math.abs(status), headers }) : ok();
  });
  using kube = await clientOf(server, options);
  const result = await IO.run(io, { env: { kube } });
  return [result._tag === "Right" ? "ok" : (result.left as Kube.KubeError).reason, server.hits];
}

Deno.test("a request is sent again up to 10 times when the server asks for that, and a write only then", async () => {
  const quickly = { retry: { delay: 0 } };
  for (const io of [get, create]) {
    assertEquals(await after(Array(10).fill(-429), io), ["ok", 11]);
    assertEquals(await after(Array(11).fill(429), io, quickly), ["TooManyRequests", 11]);
    assertEquals(await after([-503, -500, -504], io), ["ok", 4]);
    assertEquals(await after([-429, -429], io, { retry: { times: 1 } }), ["TooManyRequests", 2]);
    assertEquals(await after([-403], io), ["Forbidden", 1]);
    assertEquals(await after([301], io), ["Unknown", 1]);
  }
  for (const io of writes) assertEquals(await after([-429, 504], io), ["Timeout", 2]);
  assertEquals(await after([503, 429, 429, 429, 503], get, quickly), ["ok", 6]);
  assertEquals(await after([503, 503, 503], get, quickly), ["ServiceUnavailable", 3]);
});

Deno.test("a write is not sent again when a reused connection drops", async () => {
  const answer = JSON.stringify({ kind: "ConfigMap" });
  for (const io of writes) {
    await using server = serveRaw((hit) => hit === 2 ? { hangUp: true } : { write: head(answer.length) + answer });
    using kube = await clientOf(server);
    await on(kube).run(get);
    await failure(IO.run(io, { env: { kube } }), "NetworkError");
    assertEquals(server.hits, 2);
  }
});

Deno.test("an answer with no reason gets that of its code", async () => {
  assertEquals(await after([409], create), ["AlreadyExists", 1]);
  for (
    const [status, reason] of [[409, "Conflict"], [422, "Invalid"], [502, "InternalError"], [418, "Unknown"]] as const
  ) {
    assertEquals(await after([status], writes[1]), [reason, 1]);
  }
});

Deno.test("a Status of any length keeps its reason and its causes, and shows no token", async () => {
  const token = "top-secret-value";
  const causes = Array(5_000).fill({ reason: "FieldValueInvalid", message: token });
  const status = { kind: "Status", message: token.repeat(10_000), reason: "Odd", details: { causes } };
  await using server = serve(() => Response.json(status, { status: 422 }));
  using kube = await clientOf(server, {}, { token });
  const error = await on(kube).refusal(create);
  assertEquals([error.reason, error.details.causes!.length], ["Odd", 5_000]);
  assert(error.message.length < 3_000 && !JSON.stringify(error).includes(token));
});

Deno.test("listItems lists again, in one page, when the list expires", async () => {
  const asked: string[] = [];
  await using server = serve(({ url }) => {
    const { search, searchParams } = new URL(url);
    asked.push(search);
    if (searchParams.has("continue")) return Response.json({ kind: "Status", reason: "Expired" }, { status: 410 });
    const isPaged = searchParams.has("limit");
    const items = (isPaged ? ["old"] : ["new", "newer"]).map((name) => ({ metadata: { name } }));
    return Response.json({ kind: "List", metadata: { continue: isPaged ? "t" : "" }, items });
  });
  using kube = await clientOf(server);
  const items = await on(kube).run(Kube.listItems(configMaps, { limit: 1, labelSelector: "a" }));
  assertEquals(items.map(({ metadata }) => metadata!.name), ["new", "newer"]);
  assertEquals(asked, ["?labelSelector=a&limit=1", "?labelSelector=a&limit=1&continue=t", "?labelSelector=a"]);
  assertEquals(await on(kube).reason(Kube.listItems(configMaps, { continue: "t" })), "Expired");
});

Deno.test("warnings reach onWarning, also those of a refusal, or else are printed once each", async () => {
  const headers = ['299 - "unknown field \\"a, b\\""', '110 proxy "stale"', '299 - "caf\xc3\xa9" "a date"']
    .map((value) => ["warning", value]);
  await using server = serve(({ url }) =>
    url.includes("fieldValidation=Strict") ? new Response("", { status: 400, headers }) : ok(headers)
  );
  const expected = ['unknown field "a, b"', "café"];

  const heard: string[] = [];
  using kube = await clientOf(server, { onWarning: (text) => heard.push(text) });
  await on(kube).run(get);
  await on(kube).refusal(Kube.create(configMaps, { metadata: a }, { fieldValidation: "Strict" }));
  assertEquals(heard, [...expected, ...expected]);

  using warn = stub(console, "warn");
  using plain = await clientOf(server);
  await on(plain).run(IO.all([get, get]));
  assertEquals(warn.calls.map(({ args }) => args[1]), expected.map((text) => `Warning from the cluster: ${text}`));

  const bug = new Error("in the handler");
  using broken = await clientOf(server, {
    onWarning() {
      throw bug;
    },
  });
  assertEquals([await rejection(IO.run(get, { env: { kube: broken } })), server.hits], [bug, 5]);
});
