/**
 * A plugin for `deno lint` that finds effects which are built and never run. Turn it on in `deno.json`:
 *
 * ```json
 * { "lint": { "plugins": ["jsr:@penstock/fp/io/lint"] } }
 * ```
 *
 * @module
 *
 * @example
 * ```ts
 * import plugin from "@penstock/fp/io/lint";
 * import { assertEquals } from "@std/assert";
 *
 * const source = `import { File } from "@penstock/fp"; File.remove("old.txt");`;
 * assertEquals(Deno.lint.runPlugin(plugin, "script.ts", source).map(({ id }) => id), ["penstock/no-floating-io"]);
 * ```
 */

import { noFloatingIo } from "./_no_floating_io.ts";
import { noBareYield, noCatchAroundYield } from "./_yield_rules.ts";

/** The plugin `penstock`, with the rules `no-floating-io`, `no-bare-yield` and `no-catch-around-yield`. */
const plugin: Deno.lint.Plugin = {
  name: "penstock",
  rules: { "no-floating-io": noFloatingIo, "no-bare-yield": noBareYield, "no-catch-around-yield": noCatchAroundYield },
};

export default plugin;
