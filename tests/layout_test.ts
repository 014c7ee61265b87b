import { assert, assertEquals, assertMatch } from "@std/assert";
import { basename, dirname, join } from "@std/path";
import config from "../deno.json" with { type: "json" };
import { ROOT } from "./_helpers.ts";
import { deno } from "./_process.ts";
import { publishedModules } from "./_source.ts";

const ORDER = ["_internal", "option", "predicate", "either", "function", "io", "file", "http", "mod.ts"];
const modules = await publishedModules();

const isPrivate = (path: string) => /(^|\/)_/.test(path);
const isInternalFolder = (folder: string) => basename(folder).startsWith("_");
const codeOf = (path: string) => modules.get(path)!.replace(/\/\*\*.*?\*\/|^\s*\/\/[^\n]*/gms, "");

/** What a module imports or exports again, types included. */
function statementsOf(path: string) {
  const found = codeOf(path).matchAll(/^(?:import|export) (?:([^;]*?) from )?"(.+)";$|\bimport\("(.+?)"\)/gm);
  return [...found].map(([, names = "", named, called]) => {
    const specifier = named ?? called;
    return { names, target: specifier.startsWith(".") ? join(dirname(path), specifier) : specifier };
  });
}

const importsOf = (path: string) => statementsOf(path).map(({ target }) => target);

/** The imports, as `from → to`, that break a rule. */
function breaking(rule: (from: string, to: string, names: string) => boolean) {
  return [...modules.keys()].flatMap((from) =>
    statementsOf(from).filter(({ target, names }) => !rule(from, target, names)).map(({ target }) =>
      `${from} → ${target}`
    )
  );
}

Deno.test("a directory imports only from those above it, and @std only in a _deps.ts", () => {
  const rank = (path: string) => ORDER.indexOf(path.split("/")[0]);
  const isAllowed = (from: string, to: string) =>
    modules.has(to)
      ? rank(to) <= rank(from)
      : from.endsWith("/_deps.ts") && /^(jsr:@std\/[a-z-]+@\^|node:sqlite$)/.test(to);
  assertEquals(breaking(isAllowed), []);
});

Deno.test("an import from another folder goes through its mod.ts, but an internal one may use its owner's public files", () => {
  const isAllowed = (from: string, to: string) =>
    !modules.has(to) || dirname(from) === dirname(to) || basename(to) === "mod.ts" ||
    (isInternalFolder(dirname(from)) && dirname(dirname(from)) === dirname(to) && !isPrivate(to));
  assertEquals(breaking(isAllowed), []);
});

Deno.test("each internal folder has a mod.ts that starts by saying what it is for", () => {
  for (const folder of new Set([...modules.keys()].map(dirname).filter(isInternalFolder))) {
    assertMatch(modules.get(`${folder}/mod.ts`) ?? "", /^\/\/ \S/, folder);
  }
});

Deno.test("only io and its streams know what a fiber is, and the server has one function of the runtime", () => {
  const isAllowed = (from: string, to: string, names: string) =>
    !to.startsWith("io/_runtime/") || /^io\/(\w+\.ts$|_runtime\/|stream\/)/.test(from) ||
    (from === "http/server/handle.ts" && names === "{ start }");
  assertEquals(breaking(isAllowed), []);
  const isInternalMod = (from: string) => /\/_\w+\/mod\.ts$/.test(from) && !from.startsWith("io/_runtime/");
  assertEquals(breaking((from, to) => !isInternalMod(from) || !to.startsWith("io/_runtime/")), []);
});

Deno.test("no files import each other in a circle, not even for types", () => {
  const cleared = new Set<string>();
  function visit(path: string, way: string[]) {
    assert(!way.includes(path), [...way.slice(way.indexOf(path)), path].join(" → "));
    if (cleared.has(path) || !modules.has(path)) return;
    for (const target of importsOf(path)) visit(target, [...way, path]);
    cleared.add(path);
  }
  for (const path of modules.keys()) visit(path, []);
});

Deno.test("no code tests an error's message, unless the platform gives nothing else", () => {
  const testsMessage =
    /\bmessage\)?\.(includes|startsWith|endsWith|indexOf|match|search)\(|\.(test|exec)\([\w.()]*\bmessage\b|(?<!typeof )\bmessage [!=]== "[^"]/;
  assertEquals([...modules.keys()].filter((path) => testsMessage.test(codeOf(path))).sort(), [
    "either/_decode/json.ts", // A cycle in JSON.stringify.
    "http/kube/_connect/config_files.ts", // The place of a fault in YAML.
    "http/kube/_connect/pool.ts", // The version of a certificate.
    "io/process/_failure.ts", // What a spawn did not find, with no permission to look.
    "io/sql/_sqlite/failure.ts", // Which constraint was broken.
  ]);
});

Deno.test("each public mod.ts is an entry point, and the root loads no sub-module that it does not need", () => {
  const entries = [...modules.keys()].filter((path) => /^[^_]*mod\.ts$/.test(path)).map((path) => `./${path}`);
  assertEquals(Object.values(config.exports).sort(), entries.sort());
  const loaded = new Set(["mod.ts"]);
  for (const path of loaded) if (modules.has(path)) importsOf(path).forEach((target) => loaded.add(target));
  assertEquals([...loaded].filter((path) => /yaml|sqlite|^(?!io\/stream)\w+\/[a-z]+\//.test(path)), []);
});

Deno.test("importing needs no permission, and leaves no global, timer or listener", async () => {
  const inline = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;
  const watch = inline(`
    export const calls = [];
    for (const name of ["setTimeout", "setInterval", "addEventListener"]) globalThis[name] = () => calls.push(name);
    export const before = Reflect.ownKeys(globalThis).length;`);
  const source = `
    import { before, calls } from "${watch}";
    ${Object.keys(config.exports).map((entry) => `import "@penstock/fp${entry.slice(1)}";`).join("\n")}
    console.log(calls.length, Reflect.ownKeys(globalThis).length - before);`;
  const { stdout, stderr } = await deno(["run", "-q", `--config=${ROOT}deno.json`, inline(source)]).ended;
  assertEquals(stdout, "0 0\n", stderr);
});

Deno.test("every public function and class has an example that asserts", () => {
  const missing = [];
  for (const [path, text] of modules) {
    if (isPrivate(path)) continue;
    const seen = new Set();
    for (
      const [, doc, name] of text.matchAll(
        /(\/\*\*(?:(?!\*\/).)*\*\/\n)?^export (?:async |abstract )?(?:function|class) (\w+)/gms,
      )
    ) {
      if (!seen.has(name) && !/@example.*\bassert\w*\(/s.test(doc ?? "")) missing.push(`${path}: ${name}`);
      seen.add(name);
    }
  }
  assertEquals(missing, []);
});

Deno.test("every entry point has a module doc", () => {
  for (const [path, text] of modules) assert(!/^[^_]*mod\.ts$/.test(path) || /^\/\*\*.*?@module/s.test(text), path);
});
