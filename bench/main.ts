// Runs the benchmarks, or those of the suites that are named, and prints their medians and ratios.
//
//   deno task bench [SUITE…] [--only=PART_OF_A_TITLE]

import { parseArgs } from "@std/cli/parse-args";
import type { Comparison } from "./_comparison.ts";
import { row, TABLE_HEAD } from "./_report.ts";
import { runComparison } from "./_run.ts";

const SUITES = ["either", "io", "http", "size", "streams", "server", "toolbox", "kube"];

const { _: named, only = "" } = parseArgs(Deno.args, { string: ["only"] });
for (const suite of named.length > 0 ? named.map(String) : SUITES) {
  if (!SUITES.includes(suite)) throw new Error(`There is no suite "${suite}". Try ${SUITES.join(", ")}`);
  const { comparisons }: { comparisons: Comparison[] } = await import(`./${suite}.ts`);
  console.log(`\n${TABLE_HEAD}`);
  for (const [index, comparison] of comparisons.entries()) {
    if (!comparison.title.includes(only)) continue;
    console.log(row({ comparison, medians: await runComparison(suite, index, comparison) }));
  }
}
