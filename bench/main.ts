// Runs the benchmarks, or those of the suites that are named, and prints their medians and ratios. With --write, it also
// updates the rows that docs/performance.md has for them.
//
//   deno task bench [SUITE…] [--only=PART_OF_A_TITLE] [--write]

import { File, IO, pipe } from "@penstock/fp";
import { parseArgs } from "@std/cli/parse-args";
import type { Comparison } from "./_comparison.ts";
import { row, TABLE_HEAD } from "./_report.ts";
import { runComparison } from "./_run.ts";

const SUITES = [
  "either",
  "io",
  "pipelines",
  "memory",
  "http",
  "size",
  "streams",
  "csv",
  "files",
  "server",
  "api",
  "toolbox",
  "kube",
  "process",
  "sql",
];
const PAGE = new URL("../docs/performance.md", import.meta.url);

const { _: named, only = "", write } = parseArgs(Deno.args, { string: ["only"], boolean: ["write"] });
const unknown = named.find((suite) => !SUITES.includes(`${suite}`));
if (unknown) await IO.main(IO.fail(`There is no suite "${unknown}". Try ${SUITES.join(", ")}`));

for (const suite of named.length > 0 ? named.map(String) : SUITES) {
  const { comparisons }: { comparisons: Comparison[] } = await import(`./${suite}.ts`);
  console.log(`\n${TABLE_HEAD}`);
  for (const [index, comparison] of comparisons.entries()) {
    if (!comparison.title.includes(only)) continue;
    const outcome = { comparison, medians: await runComparison(suite, index, comparison) };
    console.log(row(outcome, true));
    if (write) await IO.main(update(row(outcome, false)));
  }
}

/** Replaces the row of the page that has the same first cell, if there is one. */
function update(line: string): IO<Error, void> {
  const start = line.slice(0, line.indexOf(" | ") + 2);
  const updated = (text: string) => text.split("\n").map((old) => old.startsWith(start) ? line : old).join("\n");
  return pipe(File.readText(PAGE), IO.flatMap((text) => File.writeText(PAGE, updated(text))));
}
