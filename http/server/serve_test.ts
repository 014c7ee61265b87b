import { IO, Option, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { failure, journal, tempDir, until, utf8 } from "../../tests/_helpers.ts";
import { script, spawn } from "../../tests/_process.ts";
import { ok, serving } from "../../tests/_serving.ts";

Deno.test("a cancelled server takes no new request, and finishes those under way, even with their clients gone", async () => {
  const { log } = journal();
  const gate = Promise.withResolvers<void>();
  const server = await serving(async (_, { url }) => {
    log.push("begun");
    await gate.promise;
    if (url.pathname === "/gone") await IO.sleep(50);
    log.push("ended");
    return ok();
  });
  const controller = new AbortController();
  const [waiting, gone] = [server.get(), server.get("/gone", { signal: controller.signal })];
  await until(() => log.length === 2);
  controller.abort();
  await assertRejects(() => gone);
  const stopped = server[Symbol.asyncDispose]();
  await until(() =>
    Deno.connect({ hostname: "127.0.0.1", port: server.port }).then((open) => open.close(), () => true)
  );
  gate.resolve();
  await stopped;
  assertEquals([log.length, (await waiting).text], [4, "ok"]);
});

Deno.test("after drainTimeout, requests are cancelled and cleaned up, and a stream that watches its signal ends", async () => {
  const { log, note } = journal();
  const stuck = (name: string) => IO.bracket(note("begun"), () => IO.never, () => note(`${name} cleaned up`));
  const events = Stream.concat(
    Stream.fromIterable([utf8("hi")]),
    Stream.fromReader(() => pipe(stuck("stream"), IO.map(Option.some))),
  );
  const server = await serving(
    Server.router({
      "/io": Server.handle(() => stuck("io")),
      "/events": (_, { signal }) => new Response(Stream.toReadable(events, { signal })),
    }),
    { drainTimeout: 10 },
  );
  const [io, stream] = [server.get("/io"), server.get("/events").catch(() => {})];
  await until(() => log.length === 2);
  await server[Symbol.asyncDispose]();
  assertEquals(log.slice(2).sort(), ["io cleaned up", "stream cleaned up"]);
  assertEquals([(await io).status, server.errors], [503, []]);
  await stream;
});

Deno.test("a port that is taken and a missing permission are typed failures", async () => {
  await using server = await serving(ok);
  const { message, port } = await failure(
    Server.serve(ok, { hostname: "127.0.0.1", port: server.port }),
    "ListenError",
  );
  assertStringIncludes(message, "the port is in use");
  assertEquals(port, server.port);
  const source =
    `import * as Server from "@penstock/fp/http/server"; await IO.main(Server.serve(Server.empty, { hostname: "127.0.0.1", port: 0 }));`;
  assertStringIncludes((await script(source).ended).stderr, "--allow-net");
});

Deno.test("a disconnect cancels the handler only under cancelOnDisconnect, and by default Deno has nothing to warn of", async () => {
  const source = (middleware: string) => `
    import * as Server from "@penstock/fp/http/server";
    const work = pipe(IO.sync(() => console.log("begun")), IO.flatMap(() => IO.sleep(${
    middleware ? "Infinity" : 200
  })), IO.map(() => (console.log("finished"), new Response())));
    Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(port) },
      pipe(Server.handle(() => pipe(work, IO.ensuring(IO.sync(() => console.log("over"))))), Server.withTimeout(60_000), ${middleware}));`;
  for (
    const [middleware, flags, finishes] of [["", [], true], ["Server.cancelOnDisconnect()", [
      "--unstable-no-legacy-abort",
    ], false]] as const
  ) {
    await using child = script(source(middleware), ["--allow-net=127.0.0.1", ...flags]);
    await child.prints("\n");
    const controller = new AbortController();
    const request = fetch(`http://127.0.0.1:${parseInt(child.printed.stdout)}`, { signal: controller.signal }).catch(
      () => {},
    );
    await child.prints("begun");
    controller.abort();
    await Promise.all([request, child.prints("over")]);
    assertEquals([child.printed.stdout.includes("finished"), child.printed.stderr], [finishes, ""]);
  }
});

const hasOpenssl = await new Deno.Command("sh", { args: ["-c", "command -v openssl"] }).output().then(({ success }) =>
  success
);

Deno.test("with a certificate, it serves HTTPS", { ignore: !hasOpenssl }, async () => {
  using dir = tempDir();
  const make =
    "req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test";
  await spawn("openssl", [...make.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], { cwd: dir.path }).ended;
  const [cert, key] = ["cert", "key"].map((name) => Deno.readTextFileSync(dir(name)));
  await using server = await serving(Server.router({ "GET /a": (_, { url }) => new Response(url.protocol) }), {
    cert,
    key,
  });
  using client = Deno.createHttpClient({ caCerts: [cert] });
  assertEquals(await (await fetch(`https://127.0.0.1:${server.port}/a`, { client })).text(), "https:");
});
