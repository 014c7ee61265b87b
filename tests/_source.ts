import { walk } from "@std/fs/walk";
import config from "../deno.json" with { type: "json" };
import { ROOT } from "./_helpers.ts";

/** The published modules, by their paths in the checkout. */
export async function publishedModules() {
  const folders = config.publish.include.filter((name) => !/\.|LICENSE/.test(name));
  const paths = ["mod.ts"];
  for (const folder of folders) {
    for await (const { path } of walk(ROOT + folder, { exts: [".ts"], skip: [/_(test|check)\.ts$/] })) {
      paths.push(path.slice(ROOT.length));
    }
  }
  return new Map(paths.map((path) => [path, Deno.readTextFileSync(ROOT + path)]));
}
