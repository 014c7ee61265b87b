#!/usr/bin/env -S deno run --allow-read=. --allow-write=.
// Reads a log of any size once, saves its warnings and errors to a file, and counts them by message.
// With no arguments, it makes up a log of 500,000 lines.
//
//   deno run --allow-read=. --allow-write=. examples/log_summary.ts app.log problems.log

import { File, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { format as formatBytes } from "@std/fmt/bytes";

const PROBLEM = /\b(WARN|WARNING|ERROR|FATAL)\b.*/;
/** More kinds of message than this are counted together, so that memory stays flat for any log. */
const MOST_KINDS = 10_000;

const summarize = IO.fn(function* (log: string, output: string) {
  const counts = new Map<string, number>();
  const counter = Stream.sink((line: string) => {
    // Numbers are blanked, so that messages which differ only in an id count as one.
    const kind = PROBLEM.exec(line)![0].slice(0, 80).replace(/\d+/g, "N").replace(/\p{Cc}/gu, " ");
    const key = counts.has(kind) || counts.size < MOST_KINDS ? kind : "(others)";
    counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  const file = Stream.withMetrics(File.sink(output));

  yield* pipe(
    File.readLines(log),
    Stream.filter((line) => PROBLEM.test(line)),
    Stream.into(Stream.tee(counter, pipe(file, Stream.mapSink((line: string) => `${line}\n`)))),
  );

  for (const [kind, count] of [...counts].sort((a, b) => b[1] - a[1]).slice(0, 10)) {
    console.log("%s", `${String(count).padStart(8)}  ${kind}`);
  }
  const { writes, bytes, ms } = file.metrics;
  console.log(`\nSaved ${writes} lines, ${formatBytes(bytes)}. Writing them took ${Math.round(ms)} ms.`);
});

function* madeUpLog(): Generator<string> {
  for (let id = 0; id < 500_000; id++) {
    const event = id % 1_000 === 0
      ? `ERROR payment ${id} failed`
      : id % 250 === 0
      ? `WARN query ${id} was slow`
      : "INFO ok";
    yield `2026-01-01T00:00:00Z ${event}\n`;
  }
}

const demo = File.withTempDir(
  IO.fn(function* (dir) {
    yield* pipe(Stream.fromIterable(madeUpLog()), Stream.into(File.sink(`${dir}/app.log`)));
    yield* summarize(`${dir}/app.log`, `${dir}/problems.log`);
  }),
  { dir: "." },
);

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  if (Deno.args.length !== 2) return yield* IO.fail("Usage: log_summary.ts LOG OUTPUT");
  const [log, output] = Deno.args as [string, string];
  if (yield* File.exists(output)) return yield* IO.fail(`${output} exists already. Remove it, or choose another name`);
  yield* summarize(log, output);
}));
