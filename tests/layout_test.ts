import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import config from "../deno.json" with { type: "json" };
import { ROOT } from "./_helpers.ts";
import { deno } from "./_process.ts";
import { publishedModules } from "./_source.ts";

const ORDER = ["option", "predicate", "either", "function", "io", "file", "http", "mod.ts"];
const modules = await publishedModules();

function importsOf(path: string) {
  const specifiers = [...modules.get(path)!.matchAll(/^(?:import|export|\}).*? from "(.+)";$/gm)].map((match) =>
    match[1]
  );
  return specifiers.map((specifier) => specifier.startsWith(".") ? join(dirname(path), specifier) : specifier);
}

Deno.test("a directory imports only from those above it, through a mod.ts or a shared internal", () => {
  for (const path of modules.keys()) {
    for (const target of importsOf(path)) {
      const [from, to] = [path, target].map((each) => ORDER.indexOf(each.split("/")[0]));
      const allowed = to < 0
        ? path.endsWith("/_deps.ts") && /^(jsr:@std\/[a-z-]+@\^|node:sqlite$)/.test(target)
        : to === from || (to < from && /\/(mod|_\w+)\.ts$/.test(target));
      assert(allowed, `${path} must not import ${target}`);
    }
  }
});

Deno.test("each mod.ts is an entry point, and the root loads no sub-module that it does not need", () => {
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
    if (/\/_/.test(path)) continue;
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
