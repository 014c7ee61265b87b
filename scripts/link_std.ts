// Turns the npm package `deno-std` into the local `@std` packages that `links` in deno.json points at.
// `./dev` runs this before `@std` resolves, so it uses nothing but the runtime.

import { cpSync } from "node:fs";

/** The versions that `deno-std@1.3.1` was built from, for the packages that we import. */
const VERSIONS: Record<string, string> = {
  "assert": "1.0.13",
  "cli": "1.0.21",
  "fmt": "1.0.8",
  "fs": "1.0.19",
  "html": "1.0.4",
  "http": "1.0.20",
  "media-types": "1.1.0",
  "path": "1.1.1",
  "streams": "1.0.10",
  "testing": "1.0.15",
  "yaml": "1.0.9",
};

const source = new URL("../.cache/npm/node_modules/deno-std/", import.meta.url);
const target = new URL("../.cache/std/", import.meta.url);

function dashed(name: string): string {
  return name.replaceAll("_", "-");
}

/** Gives a folder its deno.json, and attaches our declarations, since the copies have no types. */
function makePackage(name: string, version: string): void {
  const folder = new URL(`${name}/`, target);
  const exports: Record<string, string> = {};
  Deno.copyFileSync(new URL(`std_types/${name}.d.ts`, import.meta.url), new URL("_declared.d.ts", folder));
  for (const prefix of name === "path" ? ["", "posix/", "windows/"] : [""]) {
    for (const { name: file } of Deno.readDirSync(new URL(prefix, folder))) {
      if (!file.endsWith(".js") || file.startsWith("_")) continue;
      const subpath = `./${prefix}${dashed(file.slice(0, -".js".length))}`.replace(/\/mod$/, "");
      exports[subpath] = `./${prefix}${file}`;
      const url = new URL(prefix + file, folder);
      const types = `// @ts-self-types="${prefix ? ".." : "."}/_declared.d.ts"\n`;
      Deno.writeTextFileSync(url, types + Deno.readTextFileSync(url));
    }
  }
  Deno.writeTextFileSync(new URL("deno.json", folder), JSON.stringify({ name: `@std/${name}`, version, exports }));
}

Deno.mkdirSync(target, { recursive: true });
Deno.removeSync(target, { recursive: true });
for (const { name, isDirectory } of Deno.readDirSync(source)) {
  // The copies import each other by dashed folder names.
  if (isDirectory) cpSync(new URL(name, source), new URL(dashed(name), target), { recursive: true });
}
for (const [name, version] of Object.entries(VERSIONS)) makePackage(name, version);
