import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { dirname } from "@std/path";
import config from "../deno.json" with { type: "json" };
import { ROOT, tempDir } from "./_helpers.ts";
import { deno } from "./_process.ts";
import { serve } from "./_servers.ts";
import { publishedModules } from "./_source.ts";

/** The checkout's own copies of `@std`, if it has any. Without them, Deno goes to JSR. */
const links = config.links.map((link) => link.startsWith("/") ? link : ROOT + link.slice("./".length));

/** Copies what is published out of the checkout, because `deno publish` refuses links inside a package. */
async function stage() {
  const dir = tempDir();
  for (const path of [...(await publishedModules()).keys(), "README.md", "LICENSE"]) {
    Deno.mkdirSync(dirname(dir(path)), { recursive: true });
    Deno.copyFileSync(ROOT + path, dir(path));
  }
  const { name, version, license, exports, publish } = config;
  Deno.writeTextFileSync(
    dir("deno.json"),
    JSON.stringify({ name, version, license, exports, publish, links, lock: false }),
  );
  return dir;
}

/** From an empty project, imports every entry point and downloads to a file. */
async function downloadWith(
  specifierOf: (entry: string, file: string) => string,
  options: { links: string[]; flags: string[] },
) {
  await using server = serve((_, hit) =>
    hit === 1 ? new Response("", { status: 503 }) : Response.json({ name: "Ada" })
  );
  using project = tempDir();
  const [root, ...others] = Object.entries(config.exports).map(([entry, file]) =>
    specifierOf(entry.slice(1), file.slice(1))
  );
  Deno.writeTextFileSync(project("deno.json"), JSON.stringify({ links: options.links, lock: false }));
  Deno.writeTextFileSync(
    project("main.ts"),
    `import { File, Http, IO, pipe } from "${root}";
    ${others.map((specifier) => `import "${specifier}";`).join("\n")}
    await IO.main(pipe(Http.get("${server.url}"), Http.readJson(), IO.flatMap((user) => File.writeJson("user.json", user))));`,
  );
  const flags = ["--check=all", "--allow-net=127.0.0.1", "--allow-read=.", "--allow-write=.", ...options.flags];
  const { code, stderr } = await deno(["run", ...flags, "main.ts"], { cwd: project.path }).ended;
  assertEquals(code, 0, stderr);
  assertEquals(JSON.parse(Deno.readTextFileSync(project("user.json"))), { name: "Ada" });
}

Deno.test("deno publish --dry-run passes, with no slow types", async () => {
  using staged = await stage();
  const { code, stderr } = await deno(["publish", "--dry-run"], { cwd: staged.path }).ended;
  assertEquals(code, 0, stderr);
  assertStringIncludes(stderr, "Checking for slow types");
  assertFalse(/warning/i.test(stderr), stderr);
});

Deno.test("a jsr: import works from outside the checkout", async () => {
  using staged = await stage();
  await downloadWith((entry) => `jsr:@penstock/fp${entry}`, { links: [staged.path, ...links], flags: [] });
});

Deno.test("a URL import works with no import map", async () => {
  using staged = await stage();
  await using files = serve(({ url }) =>
    new Response(Deno.readFileSync(staged(new URL(url).pathname)), {
      headers: { "content-type": "application/typescript" },
    })
  );
  const flags = [`--allow-import=${new URL(files.url).host},jsr.io:443`, `--reload=${files.url}`];
  await downloadWith((_, file) => files.url + file, { links, flags });
});
