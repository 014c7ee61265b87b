// A watch against servers that misbehave on cue.

import { IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { stub } from "@std/testing/mock";
import { tempDir, until, utf8 } from "../../tests/_helpers.ts";
import { clientOf, configMaps, on } from "../../tests/_kube.ts";
import { closedUrl, serve } from "../../tests/_servers.ts";

/** From `name@version`, or `name@version#uid`. */
function objectOf(short: string) {
  const [name, resourceVersion, uid = name] = short.split(/[@#]/);
  return { metadata: { namespace: "n", name, uid, resourceVersion }, data: { big: "text" } };
}
const page = (resourceVersion: string, items: string[], token?: string) =>
  Response.json({ kind: "List", metadata: { resourceVersion, continue: token }, items: items.map(objectOf) });
const line = (type: string, short: string) => `${JSON.stringify({ type, object: objectOf(short) })}\n`;
const status = (code: number) => Response.json({ kind: "Status", code }, { status: code });
const errorLine = (code: number) => `${JSON.stringify({ type: "ERROR", object: { kind: "Status", code } })}\n`;
const silence = () => new Response(new ReadableStream({ start: (controller) => controller.enqueue(utf8("\n")) }));

/** Gives the answers in turn, and then a 400. `asked` has what each request was for. */
function scripted(...answers: (Response | string)[]) {
  const asked: string[] = [];
  const server = serve(({ url }, hit) => {
    const query = new URL(url).searchParams;
    asked.push(query.has("watch") ? `watch ${query.get("resourceVersion")}` : `list${query.get("continue") ?? ""}`);
    const answer = answers[hit - 1] ?? status(400);
    return typeof answer === "string" ? new Response(answer) : answer;
  });
  return Object.assign(server, { asked });
}

/** Watches until the 400. */
async function watched(server: { url: string }, options?: Kube.ClientOptions, user?: object) {
  using kube = await clientOf(server, options, user);
  const events: Kube.WatchEvent<Kube.KubeObject>[] = [];
  const errors: string[] = [];
  const onError = (error: Kube.Failure) => errors.push(error._tag === "KubeError" ? `${error.code}` : error._tag);
  const { code } = await on(kube).refusal(
    pipe(Kube.watch(configMaps, { onError }), Stream.forEach((event) => void events.push(event))),
  );
  const log = events.map(({ type, object }) =>
    object ? `${type} ${object.metadata!.name}@${object.metadata!.resourceVersion}` : type
  );
  return { events, log, errors, code };
}

Deno.test("a watch goes on from its last event or bookmark, and gives no event twice", async () => {
  await using server = scripted(
    page("5", ["a@1"]),
    line("ADDED", "b@6") + line("MODIFIED", "a@7").slice(0, 40),
    line("ADDED", "b@6") + line("MODIFIED", "a@7") + line("DELETED", "never@8") + line("BOOKMARK", "@9"),
    line("DELETED", "b@10") + errorLine(429),
  );
  const { log, errors, code } = await watched(server);
  assertEquals(log, ["Added a@1", "Synced", "Added b@6", "Modified a@7", "Deleted b@10"]);
  assertEquals(server.asked, ["list", "watch 5", "watch 6", "watch 9", "watch 10"]);
  assertEquals([errors, code], [["DecodeError", "429"], 400]);
});

Deno.test("after a 410, as an event or as a status, a watch lists again and gives just the differences", async () => {
  for (const expired of [line("BOOKMARK", "@6") + errorLine(410), status(410)]) {
    await using server = scripted(
      page("5", ["same@1", "changed@2", "gone@3", "replaced@4"]),
      expired,
      page("20", ["same@1", "changed@12"], "2"),
      status(503),
      page("20", ["replaced@14#other", "new@15"]),
    );
    const { log, events, errors } = await watched(server);
    assertEquals(log.slice(4), [
      "Synced",
      "Modified changed@12",
      "Deleted replaced@4",
      "Added replaced@14",
      "Added new@15",
      "Deleted gone@3",
    ]);
    assertEquals([server.asked, errors], [["list", "watch 5", "list", "list2", "list2", "watch 20"], ["503"]]);
    assertEquals(events.at(-1)!.object, { apiVersion: "v1", kind: "ConfigMap", metadata: objectOf("gone@3").metadata });
  }
});

Deno.test("a list that expires half way is begun again, and deletes nothing until it is whole", async () => {
  await using server = scripted(
    page("5", ["a@1", "b@2"], "2"),
    status(410),
    page("9", ["b@2"], "2"),
    page("9", ["c@3"]),
  );
  assertEquals((await watched(server)).log, ["Added a@1", "Added b@2", "Added c@3", "Deleted a@1", "Synced"]);
});

Deno.test("a watch that goes silent is reported and opened again", async () => {
  // On a busy machine any request may time out, so the answers go by what is asked.
  let watches = 0;
  await using server = serve(({ url }) => {
    if (!url.includes("watch")) return page("5", []);
    if (url.includes("resourceVersion=6")) return status(400);
    return ++watches === 1 ? silence() : new Response(line("ADDED", "a@6"));
  });
  const { log, errors } = await watched(server, { timeout: 1_000 });
  assertEquals([log, errors.includes("TimeoutError")], [["Synced", "Added a@6"], true]);
});

Deno.test("a server that ends each watch at once, or expires each, is reported and not hammered", async () => {
  for (const [answer, code] of [["", 200], [errorLine(410), 410]] as const) {
    await using server = serve(({ url }) => url.includes("watch") ? new Response(answer) : page("5", []));
    using kube = await clientOf(server);
    await using watch = on(kube).mirror(configMaps);
    await until(() => watch.errors.length === 2);
    assertEquals([(watch.errors[0] as Kube.KubeError).code, watch.log()], [code, ["Synced"]]);
    assert(server.hits < 12, `${server.hits} requests`);
  }
});

Deno.test("a server that is down is printed by default, by a watch, a controller and a lease", async () => {
  using kube = await clientOf({ url: closedUrl() });
  for (
    const io of [
      Stream.collect(Kube.watch(configMaps)),
      Kube.controller(configMaps, () => IO.never),
      Kube.withLease({ name: "a" })(IO.never),
    ]
  ) {
    using printed = stub(console, "error");
    await using _ = on(kube).start(io);
    await until(() => printed.calls.length === 2);
    assertStringIncludes(printed.calls[0].args.join(), "refused");
  }
});

Deno.test("a refusal is waited out just after an outage, since the server may still be starting", async () => {
  await using server = scripted(page("5", []), status(503), status(503), status(404), line("ADDED", "a@6"));
  const { log, errors, code } = await watched(server);
  assertEquals([log, errors, code], [["Synced", "Added a@6"], ["503", "503", "404"], 400]);
});

Deno.test("a refusal is waited out after a watch that closed cleanly too, but not at the first, nor for long", async () => {
  await using restarted = scripted(page("5", []), line("ADDED", "a@6"), status(403), line("ADDED", "b@7"));
  assertEquals((await watched(restarted)).log, ["Synced", "Added a@6", "Added b@7"]);
  await using unauthorized = scripted(page("5", []), status(403));
  assertEquals([(await watched(unauthorized)).code, unauthorized.asked.length], [403, 2]);
  await using revoked = scripted(page("5", []), line("ADDED", "a@6"), ...Array.from({ length: 20 }, () => status(403)));
  assertEquals((await watched(revoked)).code, 403);
});

Deno.test("a watch that is answered with an empty 200 lists again", async () => {
  await using server = scripted(page("5", ["a@5"]), "", page("9", ["a@8"]));
  assertEquals((await watched(server)).log, ["Added a@5", "Synced", "Modified a@8"]);
  assertEquals(server.asked, ["list", "watch 5", "list", "watch 9"]);
});

Deno.test("credentials that expire are waited for if they can be renewed, and if they have ever worked", async () => {
  using dir = tempDir();
  const user = { tokenFile: dir("token") };
  Deno.writeTextFileSync(user.tokenFile, "old");
  await using server = serve(({ url, headers }) => {
    if (!url.includes("watch")) return page("5", []);
    if (headers.get("authorization") === "Bearer old") return status(401);
    return new Response(line("ADDED", "a@6"));
  });
  using kube = await clientOf(server, {}, user);
  await using watch = on(kube).mirror(configMaps);
  await until(() => watch.errors.length > 0);
  assertEquals((await watched(server, {}, { token: "old" })).code, 401);
  await using strict = serve(() => status(401));
  assertEquals((await watched(strict, {}, user)).code, 401);
  Deno.writeTextFileSync(user.tokenFile, "new");
  await until(() => watch.state.has("a"));
});

Deno.test("a watch takes smaller pages of objects that are too large for one", async () => {
  const limits: number[] = [];
  await using server = serve(({ url }) => {
    if (url.includes("watch")) return status(403);
    limits.push(Number(new URL(url).searchParams.get("limit")));
    return page("5", Array.from({ length: limits.at(-1)! }, (_, index) => `o${index}@1`));
  });
  assertEquals([(await watched(server, { maxBytes: 1_000 })).log.length, limits], [6, [500, 50, 5]]);
});

Deno.test("on the fake, a consumer that falls far behind catches up by a list, and disposal ends a watch", async () => {
  const kube = Kube.fakeClient();
  const { run, reason } = on(kube);
  const make = (name: string) => Kube.create(configMaps, { metadata: { name } });
  const burst = IO.forEach(
    Array(1_100).keys(),
    (n) => Kube.patch(configMaps, { name: "a" }, { merge: { data: { n: `${n}` } } }),
  );
  const seen: unknown[] = [];
  await run(make("a"));
  const consume = Stream.forEach(({ type, object }: Kube.WatchEvent<Kube.KubeObject & { data?: unknown }>) => {
    seen.push(object?.data ?? type);
    if (type === "Modified") setTimeout(() => kube[Symbol.dispose]());
    return type === "Synced" ? burst : IO.succeed(0);
  });
  assertEquals(await reason(consume(Kube.watch(configMaps))), "Closed");
  assertEquals(seen, ["Added", "Synced", { n: "1099" }]);
});
