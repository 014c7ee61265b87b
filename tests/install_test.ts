import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { walk } from "@std/fs/walk";
import { dirname, toFileUrl } from "@std/path";
import config from "../deno.json" with { type: "json" };
import { ROOT, tempDir } from "./_helpers.ts";
import { deno, spawn } from "./_process.ts";
import { serve } from "./_servers.ts";
import { publishedModules } from "./_source.ts";

/** The checkout's own copies of `@std`, if it has any. Without them, Deno goes to JSR. */
const links = config.links.map((link) => link.startsWith("/") ? link : ROOT + link.slice("./".length));

/** Copies the checkout, because `deno publish` refuses links inside a package. Its links then point back here. */
async function stage() {
  const dir = tempDir();
  for await (const { path } of walk(ROOT, { includeDirs: false, skip: [/[/\\](\.cache|\.git|reference)$/] })) {
    const copy = dir(path.slice(ROOT.length));
    Deno.mkdirSync(dirname(copy), { recursive: true });
    Deno.copyFileSync(path, copy);
  }
  Deno.writeTextFileSync(dir("deno.json"), JSON.stringify({ ...config, links }));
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
    ${others.map((specifier, index) => `import * as m${index} from "${specifier}";`).join("\n")}
    console.log([${others.map((_, index) => `m${index}`)}].filter((module) => Object.keys(module).length > 0).length);
    await IO.main(pipe(Http.get("${server.url}"), Http.readJson(), IO.flatMap((user) => File.writeJson("user.json", user))));`,
  );
  const flags = ["--check=all", "--allow-net=127.0.0.1", "--allow-read=.", "--allow-write=.", ...options.flags];
  const { code, stdout, stderr } = await deno(["run", ...flags, "main.ts"], { cwd: project.path }).ended;
  assertEquals(code, 0, stderr);
  assertEquals(Number(stdout), others.length);
  assertEquals(JSON.parse(Deno.readTextFileSync(project("user.json"))), { name: "Ada" });
}

Deno.test("deno publish --dry-run passes with no slow types, and publishes only the source, the README and the licence", async () => {
  using staged = await stage();
  const { code, stderr } = await deno(["publish", "--dry-run"], { cwd: staged.path }).ended;
  assertEquals(code, 0, stderr);
  assertStringIncludes(stderr, "Checking for slow types");
  assertFalse(/\bwarning\b/i.test(stderr), stderr);
  const published = [...stderr.matchAll(/file:\/\/(\S+) \(/g)].map(([, path]) => path.slice(staged.path.length + 1));
  assertEquals(published.sort(), [...(await publishedModules()).keys(), "LICENSE", "README.md", "deno.json"].sort());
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

Deno.test("a git clone runs its examples, and can be linked to", async () => {
  using staged = await stage();
  using parent = tempDir();
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (
    const args of [["init"], ["add", "."], [...identity, "commit", "-m", "All"], [
      "clone",
      toFileUrl(staged.path).href,
      parent("penstock"),
    ]]
  ) {
    const { code, stderr } = await spawn("git", args, { cwd: staged.path }).ended;
    assertEquals(code, 0, stderr);
  }
  const { stdout, stderr } = await deno(["task", "examples", "reconcile"], { cwd: parent("penstock") }).ended;
  assertStringIncludes(stdout, "unchanged", stderr);
  await downloadWith((entry) => `jsr:@penstock/fp${entry}`, { links: [parent("penstock"), ...links], flags: [] });
});

Deno.test("the docs task builds a reference of every entry point", async () => {
  using staged = await stage();
  const { code, stderr } = await deno(["task", "docs"], { cwd: staged.path }).ended;
  assertEquals(code, 0, stderr);
  const index = Deno.readTextFileSync(staged("reference/all_symbols.html"));
  for (const name of ["readLines", "withCors", "fakeClient", "toInt"]) assertStringIncludes(index, name);
});
