// Run by `deno task test:portable`, since it needs Node and Chromium. CHROMIUM names another binary.

import { assertEquals } from "@std/assert";
import { ROOT, tempDir, until } from "../_helpers.ts";
import { deno, spawn } from "../_process.ts";
import { serve } from "../_servers.ts";

const EXPECTED = {
  retried: { name: "Ada" },
  redirected: { name: "Ada" },
  missing: "StatusError",
  timedOut: "TimeoutError",
  lines: ["a", "é"],
  echoed: [1],
  pods: 1,
  watched: ["Added", "Synced"],
  pipeline: [["1234567890123456789", "2234567890123456789"]],
  pages: [1, 2],
  events: ["a\nb"],
  debounced: 2,
  same: true,
  sum: "<b>5,050</b>",
  bigInt: "[9007199254740993]",
  deflated: "é",
  base64: "🌊",
};

async function tourIn(launch: (url: string, dir: string) => ReturnType<typeof spawn>) {
  using dir = tempDir();
  const bundled = await deno([
    "bundle",
    "--minify",
    "--platform=browser",
    `--output=${dir("bundle.mjs")}`,
    "tests/portable/program.ts",
  ], { cwd: ROOT }).ended;
  assertEquals(bundled.code, 0, bundled.stderr);

  let [outcome, isUp]: [unknown, boolean] = [undefined, false];
  await using server = serve(async (request) => {
    const typed = (body: BodyInit, type: string) => new Response(body, { headers: { "content-type": type } });
    switch (new URL(request.url).pathname) {
      case "/":
        return typed(
          '<script type="module">import { report } from "./bundle.mjs"; report(location.origin)</script>',
          "text/html",
        );
      case "/bundle.mjs":
        return typed(Deno.readFileSync(dir("bundle.mjs")), "text/javascript");
      case "/flaky":
        return isUp ? Response.json({ name: "Ada" }) : new Response(null, { status: (isUp = true, 503) });
      case "/moved":
        return Response.redirect(new URL("flaky", request.url));
      case "/deflated":
        return new Response(new Blob(["é"]).stream().pipeThrough(new CompressionStream("deflate")), {
          headers: { "content-encoding": "deflate" },
        });
      case "/page":
        return new Response("1", { headers: { link: "</last>; rel=next" } });
      case "/last":
        return new Response("2");
      case "/lines":
        return new Response("a\r\né\n");
      case "/report":
        return new Response(`${outcome = await request.json()}`);
      default:
        return new Response(null, { status: 404 });
    }
  });
  await using host = launch(server.url, dir.path);
  await until(() => outcome).catch(() => outcome = host.printed.stderr);
  // Asked politely, a browser ends the processes that it has started.
  if (!host.over) host.kill("SIGTERM");
  await host.ended;
  assertEquals(outcome, { _tag: "Right", right: EXPECTED });
}

Deno.test("a bundle works under Node", () =>
  tourIn((url, dir) =>
    spawn("node", ["--input-type=module", "-e", `import { report } from "./bundle.mjs"; await report("${url}")`], {
      cwd: dir,
    })
  ));

Deno.test("a bundle works in Chromium", () =>
  tourIn((url, dir) =>
    spawn(Deno.env.get("CHROMIUM") ?? "chromium", [
      "--headless",
      "--no-sandbox",
      "--disable-gpu",
      "--disable-background-networking",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      `--user-data-dir=${dir}/profile`,
      url,
    ])
  ));

Deno.test("under Node, work keeps its async context, and a failure has its places", async () => {
  using dir = tempDir();
  const bundled = await deno(["bundle", `--output=${dir("node.mjs")}`, "tests/portable/node.ts"], { cwd: ROOT }).ended;
  assertEquals(bundled.code, 0, bundled.stderr);
  const { stdout, stderr } = await spawn("node", [dir("node.mjs")]).ended;
  assertEquals(
    stdout,
    `${JSON.stringify({ looked: true, strays: [], debounced: "B", places: ["inner", "outer"] })}\n`,
    stderr,
  );
});
