// Runs the benchmarks, or those of the suites that are named, and prints their medians and ratios. With --write, it puts
// them in docs/performance.md, and after a run of all suites it draws the chart too.
//
//   deno task bench [SUITE…] [--only=PART_OF_A_TITLE] [--write]

import { File, IO } from "@penstock/fp";
import { parseArgs } from "@std/cli/parse-args";
import { chart } from "./_chart.ts";
import type { Comparison } from "./_comparison.ts";
import { type Outcome, row, TABLE_HEAD } from "./_report.ts";
import { runComparison } from "./_run.ts";

const SUITES = [
  "either",
  "io",
  "pipelines",
  "memory",
  "http",
  "size",
  "streams",
  "files",
  "server",
  "toolbox",
  "kube",
  "process",
  "sql",
];
const DOCS = new URL("../docs/", import.meta.url);

const { _: named, only = "", write } = parseArgs(Deno.args, { string: ["only"], boolean: ["write"] });
const unknown = named.find((suite) => !SUITES.includes(`${suite}`));
if (unknown) await IO.main(IO.fail(`There is no suite "${unknown}". Try ${SUITES.join(", ")}`));
if (write && only) await IO.main(IO.fail("--write needs whole suites, so it does not go with --only"));

const outcomes: Outcome[] = [];
for (const suite of named.length > 0 ? named.map(String) : SUITES) {
  const { comparisons }: { comparisons: Comparison[] } = await import(`./${suite}.ts`);
  const lines = [TABLE_HEAD];
  console.log(`\n${TABLE_HEAD}`);
  for (const [index, comparison] of comparisons.entries()) {
    if (!comparison.title.includes(only)) continue;
    const outcome = { comparison, medians: await runComparison(suite, index, comparison) };
    outcomes.push(outcome);
    lines.push(row(outcome));
    console.log(lines.at(-1));
  }
  if (write) await IO.main(writeTable(suite, lines.join("\n")));
}
if (write && named.length === 0) {
  await IO.main(
    File.writeText(new URL("performance.svg", DOCS), chart(outcomes.filter(({ comparison }) => comparison.charted))),
  );
}

/** Replaces the table that follows the suite's mark. */
function writeTable(suite: string, table: string): IO<Error, void> {
  const page = new URL("performance.md", DOCS);
  const place = new RegExp(`(<!-- ${suite} -->\\n<!-- deno-fmt-ignore -->\\n)(\\|.*\\n)*`);
  return IO.gen(function* () {
    const text = yield* File.readText(page);
    if (!place.test(text)) return yield* IO.fail(new Error(`docs/performance.md has no mark for the suite "${suite}"`));
    yield* File.writeText(page, text.replace(place, (_, mark) => `${mark}${table}\n`));
  });
}
