// Run by `deno task test:portable`, since it needs npm, Node and Chromium. CHROMIUM names another binary.

import { IO } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { z } from "zod";
import { tempDir, until } from "../_helpers.ts";
import { spawn } from "../_process.ts";
import { serve, serveApp } from "../_servers.ts";
import { onPostgres, postgresDatabase } from "../_sql.ts";
import { bundle, CURRENT_HOSTS, installHosts, NODE_MODULES } from "./_hosts.ts";
import { notes } from "./notes.ts";

await installHosts();
const HOSTS = { "the system's Node": "node", ...CURRENT_HOSTS };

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
  await bundle("program.ts", dir("bundle.mjs"), "--minify", "--platform=browser");
  await bundle("classic.ts", dir("classic.js"), "--format=iife", "--platform=browser");

  let [outcome, isUp]: [unknown, boolean] = [undefined, false];
  await using server = serve(async (request) => {
    const typed = (body: BodyInit, type: string) => new Response(body, { headers: { "content-type": type } });
    switch (new URL(request.url).pathname) {
      case "/":
        return typed(
          '<script type="module">import { report } from "./bundle.mjs"; report(location.origin)</script>',
          "text/html",
        );
      case "/classic":
        return typed('<meta charset="utf-8"><script src="classic.js"></script>', "text/html");
      case "/bundle.mjs":
        return typed(Deno.readFileSync(dir("bundle.mjs")), "text/javascript");
      case "/classic.js":
        return typed(Deno.readFileSync(dir("classic.js")), "text/javascript");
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

function chromium(url: string, dir: string) {
  return spawn(Deno.env.get("CHROMIUM") ?? "chromium", [
    "--headless",
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${dir}/profile`,
    url,
  ]);
}

Deno.test("a bundle works in Chromium", () => tourIn(chromium));

Deno.test("a classic script works in Chromium", () => tourIn((url, dir) => chromium(`${url}/classic`, dir)));

Deno.test("in Chromium an API's client works with no server code, and a form with files is read", async () => {
  using dir = tempDir();
  await bundle("page.ts", dir("page.mjs"), "--platform=browser");
  const code = Deno.readTextFileSync(dir("page.mjs"));
  assertStringIncludes(code, "// http/api/client.ts");
  assertEquals(code.match(/\/\/ http\/(server\/|api\/(router|open_api|_trim)).*/g), null);

  const html = `<meta charset="utf-8"><form method="post" enctype="multipart/form-data">
    <input name="at"><input name="age"><input name="agrees" type="checkbox" checked><textarea name="née">a\nb</textarea>
    <input name="cv" type="file"><input name="photo" type="file"></form><script type="module" src="page.mjs"></script>`;
  const schema = z.object({
    at: z.date(),
    age: z.int().optional(),
    agrees: z.boolean(),
    née: z.string(),
    cv: z.file(),
    photo: z.file().optional(),
  });
  let outcome: unknown;
  const submit = async (request: Request) => {
    const { cv, ...rest } = await IO.runOrThrow(Server.readForm(request, { schema }));
    outcome = [rest, cv.name, await cv.text()];
    return new Response();
  };
  await using server = serveApp(Server.firstOf(
    Api.router(notes, {
      get: ({ params }) =>
        params.id === 1 ? IO.fail({ _tag: "Moved" as const, to: 2 }) : IO.succeed({ at: new Date(0) }),
    }),
    Server.router({
      "GET /": () => new Response(html, { headers: { "content-type": "text/html" } }),
      "GET /page.mjs": () => new Response(code, { headers: { "content-type": "text/javascript" } }),
      "POST /": submit,
    }),
  ));
  await using browser = chromium(server.url, dir.path);
  await until(() => outcome).catch(() => outcome = browser.printed.stderr);
  browser.kill("SIGTERM");
  await browser.ended;
  assertEquals(outcome, [{ at: new Date(0), agrees: true, née: "a\r\nb" }, 'résumé; "日本".txt', "ünï"]);
});

for (const [host, binary] of Object.entries(HOSTS)) {
  Deno.test(`a bundle works under ${host}`, () =>
    tourIn((url, dir) => {
      Deno.writeTextFileSync(`${dir}/main.mjs`, `import { report } from "./bundle.mjs"; await report("${url}")`);
      return spawn(binary, ["main.mjs"], { cwd: dir });
    }));

  Deno.test(`under ${host}, work keeps its async context, and with V8 a failure has its lines`, async () => {
    using dir = tempDir();
    await bundle("node.ts", dir("node.mjs"));
    const { stdout, stderr } = await spawn(binary, [dir("node.mjs")]).ended;
    const places = host === "Bun" ? null : ["inner", "outer"];
    assertEquals(stdout, `${JSON.stringify({ looked: true, strays: [], debounced: "B", places })}\n`, stderr);
  });
}

/** The bundle of `script.ts`, for `using`. */
async function scriptOn(binary: string) {
  const dir = tempDir();
  await bundle("script.ts", dir("script.mjs"), "--external=pg");
  Deno.symlinkSync(NODE_MODULES, dir("node_modules"));
  const start = (...args: string[]) => spawn(binary, ["script.mjs", ...args], { cwd: dir.path });
  return Object.assign(start, { [Symbol.dispose]: dir[Symbol.dispose] });
}

const SQL_TOUR = '["Constraint",["1 1 9007199254740993","2 2 9007199254740993"]]\n';

for (const [host, binary] of Object.entries(CURRENT_HOSTS)) {
  Deno.test(`under ${host}, main() cleans up on a signal, and prints a failure and a defect`, async () => {
    using start = await scriptOn(binary);
    for (const [signal, expected] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
      await using child = start("wait");
      await child.prints("ready");
      child.kill(signal);
      const { code, stdout, stderr } = await child.ended;
      assertEquals([code, stdout, stderr], [expected, "ready\ncleaned\n", ""]);
    }
    const failed = await start("fail").ended;
    assertEquals([failed.code, failed.stderr], [1, "error: no price\nerror: { code: 7 }\n"]);
    const thrown = await start("bug").ended;
    assertEquals(thrown.code, 1);
    assertStringIncludes(thrown.stderr, "SyntaxError");
  });

  Deno.test(`under ${host}, files, processes, serve() and clusters say that they need Deno`, async () => {
    using start = await scriptOn(binary);
    const { stdout, stderr } = await start("deno").ended;
    assertMatch(stdout, /^(Cannot .* needs Deno, .*\n){13}$/, stdout + stderr);
  });

  Deno.test(`under ${host}, SQLite works`, async () => {
    using start = await scriptOn(binary);
    const { stdout, stderr } = await start("sqlite").ended;
    assertEquals(stdout, SQL_TOUR, stderr);
  });

  onPostgres(`under ${host}, statements work, and SIGTERM stops one on the server`, async () => {
    await using db = await postgresDatabase();
    using start = await scriptOn(binary);
    const { stdout, stderr } = await start("postgres", db.location).ended;
    assertEquals(stdout, SQL_TOUR, stderr);

    await using child = start("sleep", db.location);
    await until(async () => (await db.activity()).some(({ wait_event }) => wait_event === "PgSleep"));
    child.kill("SIGTERM");
    assertEquals((await child.ended).code, 143);
    assertEquals(await db.activity(), []);
  });
}
