// Turns the npm package `deno-std` into the local `@std` packages that `links` in deno.json points at.
// `./dev` runs this before `@std` resolves, so it uses nothing but the runtime.

import { cpSync, existsSync } from "node:fs";

/** The versions that `deno-std@1.3.1` was built from. It has no package that was below 1.0, such as `tar`. */
const VERSIONS: Record<string, string> = {
  "assert": "1.0.13",
  "async": "1.0.13",
  "bytes": "1.0.6",
  "cli": "1.0.21",
  "collections": "1.1.2",
  "crypto": "1.0.5",
  "csv": "1.0.6",
  "data-structures": "1.0.9",
  "encoding": "1.0.10",
  "expect": "1.0.16",
  "fmt": "1.0.8",
  "front-matter": "1.0.9",
  "fs": "1.0.19",
  "html": "1.0.4",
  "http": "1.0.20",
  "internal": "1.0.10",
  "json": "1.0.2",
  "jsonc": "1.0.2",
  "media-types": "1.1.0",
  "msgpack": "1.0.3",
  "net": "1.0.4",
  "path": "1.1.1",
  "regexp": "1.0.1",
  "semver": "1.0.5",
  "streams": "1.0.10",
  "testing": "1.0.15",
  "text": "1.0.15",
  "toml": "1.0.8",
  "ulid": "1.0.0",
  "uuid": "1.0.9",
  "yaml": "1.0.9",
};

const source = new URL("../.cache/npm/node_modules/deno-std/", import.meta.url);
const target = new URL("../.cache/std/", import.meta.url);

function dashed(name: string): string {
  return name.replaceAll("_", "-");
}

function edit(path: string, change: (text: string) => string): void {
  const url = new URL(path, target);
  Deno.writeTextFileSync(url, change(Deno.readTextFileSync(url)));
}

/** The copy imports some files that it lacks. This does without them, so that the rest of each package loads. */
function mendImports(): void {
  const replaceImport = (text: string, name: string, code: string) =>
    text.replace(new RegExp(`^import \\{ ${name} \\} .*`, "m"), code);
  edit("http/file_server.js", (text) => {
    const address = `Deno.networkInterfaces().find((i) => i.family === "IPv4" && !i.address.startsWith("127."))`;
    return replaceImport(text, "getNetworkAddress", `const getNetworkAddress = () => ${address}?.address;`)
      .replace(/^import \{ (HEADER|METHOD) \} .*/gm, "")
      .replace(/\bHEADER\.(\w+)/g, (_, name) => `"${name.replace(/(?<=[a-z])(?=[A-Z])/g, "-")}"`)
      .replace(/\bMETHOD\.(\w+)/g, (_, name) => `"${name.toUpperCase()}"`);
  });
  edit("crypto/_wasm/mod.js", (text) =>
    text.replace(
      /^export \{ digest, DigestContext \} .*/m,
      `export function digest() { throw new Error("This copy of @std/crypto has only what Web Crypto has"); }
      export { digest as DigestContext };`,
    ));
  edit("cli/mod.js", (text) => text.replace(`export * from "./unicode_width.js";`, ""));
  for (const path of ["cli/unicode_width.js", "testing/bdd.js"]) Deno.removeSync(new URL(path, target));
}

/** Gives a folder its deno.json, and attaches our declarations if we have any, since the copies have no types. */
function makePackage(name: string): void {
  const folder = new URL(`${name}/`, target);
  const declared = new URL(`std_types/${name}.d.ts`, import.meta.url);
  const isDeclared = existsSync(declared);
  if (isDeclared) Deno.copyFileSync(declared, new URL("_declared.d.ts", folder));
  const exports: Record<string, string> = {};
  for (const prefix of name === "path" ? ["", "posix/", "windows/"] : [""]) {
    for (const { name: file } of Deno.readDirSync(new URL(prefix, folder))) {
      if (!file.endsWith(".js") || file.startsWith("_")) continue;
      const subpath = `./${prefix}${dashed(file.slice(0, -".js".length))}`.replace(/\/mod$/, "");
      exports[subpath] = `./${prefix}${file}`;
      // A shebang is valid only as the first line.
      const types = `// @ts-self-types="${prefix ? ".." : "."}/_declared.d.ts"\n`;
      if (isDeclared) edit(`${name}/${prefix}${file}`, (text) => types + text.replace(/^#!.*\n/, ""));
    }
  }
  const config = { name: `@std/${name}`, version: VERSIONS[name], exports };
  Deno.writeTextFileSync(new URL("deno.json", folder), JSON.stringify(config));
}

Deno.mkdirSync(target, { recursive: true });
Deno.removeSync(target, { recursive: true });
const folders = [...Deno.readDirSync(source)].filter((entry) => entry.isDirectory).map((entry) => entry.name);
// The copies import each other by dashed folder names.
for (const name of folders) cpSync(new URL(name, source), new URL(dashed(name), target), { recursive: true });
mendImports();
for (const name of folders) makePackage(dashed(name));
