// Each list beside this file has the exports of one entry point. A name in a list is kept for good: lists only grow.

import { assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { ROOT } from "../_helpers.ts";
import { deno } from "../_process.ts";

const listOf = (entry: string) => `${entry === "." ? "root" : entry.slice(2).replaceAll("/", "_")}.txt`;

Deno.test("each entry point exports all that its list has, and nothing else", async () => {
  const { stdout } = await deno(["doc", "--json", ...Object.values(config.exports)], { cwd: ROOT }).ended;
  const { nodes } = JSON.parse(stdout);
  for (const [entry, path] of Object.entries(config.exports)) {
    const url = new URL(`../../${path}`, import.meta.url).href;
    const symbols: { name: string; declarations: { kind: string; declarationKind: string }[] }[] = nodes[url].symbols;
    const values = Object.keys(await import(url));
    // A class that is no value has been exported as a type.
    const isType = (name: string, kind: string) =>
      kind === "interface" || kind === "typeAlias" || (kind === "class" && !values.includes(name));
    const types = symbols
      .filter(({ name, declarations }) =>
        declarations.some(({ kind, declarationKind }) => isType(name, kind) && declarationKind === "export")
      )
      .map(({ name }) => `type ${name}`);
    const exported = [...values, ...types];
    const listed = Deno.readTextFileSync(new URL(listOf(entry), import.meta.url)).trim().split(/\r?\n/);
    assertEquals(listed.filter((name) => !exported.includes(name)), [], `${entry} must keep these exports`);
    const added = exported.filter((name) => !listed.includes(name));
    assertEquals(added, [], `If ${entry} is to export these for good, add them to tests/released/${listOf(entry)}`);
  }
});

Deno.test("no entry point goes missing", () => {
  const lists = [...Deno.readDirSync(new URL(".", import.meta.url))].map(({ name }) => name);
  assertEquals(lists.filter((name) => name.endsWith(".txt")).sort(), Object.keys(config.exports).map(listOf).sort());
});
