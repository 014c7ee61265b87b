#!/usr/bin/env -S deno run --allow-net=127.0.0.1 --allow-read=. --allow-write=.
// Downloads a list of URLs into a folder, a few at a time. With no arguments, it tries a flaky server on loopback.
//
//   deno run --allow-net --allow-read=. --allow-write=out examples/download.ts urls.txt out --concurrency=4

import { Either, File, Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { parseArgs } from "@std/cli/parse-args";
import { format as formatBytes } from "@std/fmt/bytes";
import { join } from "@std/path";
import { fileNamer } from "./_download/file_names.ts";
import { flakyServer } from "./_download/flaky_server.ts";

const USAGE = "Usage: download.ts URL_FILE FOLDER [--concurrency=4] [--timeout=30000]";

interface Settings {
  readonly list: string;
  readonly folder: string;
  readonly concurrency: number;
  readonly timeout: number;
}

interface Download {
  readonly line: number;
  readonly url: string;
  readonly name: string;
  /** The size, or why it failed. It is missing until the download has ended. */
  result?: Either<string, number>;
}

const downloadAll = IO.fn(function* ({ list, folder, concurrency, timeout }: Settings) {
  const downloads = parseList(yield* Stream.collect(File.readLines(list)));
  const client = Http.client({ timeout });
  yield* File.mkdirAll(folder);

  const download = IO.fn(function* (item: Download) {
    // `either` turns the failure into a value, so one bad URL does not stop the rest.
    item.result = yield* IO.either(save(item.url, join(folder, item.name), client));
    showProgress(downloads);
  });
  showProgress(downloads);
  // The table is cleanup, so it is printed after Ctrl-C too.
  yield* pipe(IO.forEach(downloads, download, { concurrency }), IO.ensuring(IO.sync(() => printTable(downloads))));
  return downloads.filter(({ result }) => result?._tag === "Left").length;
});

/** Saves one URL, and gives its size. A file that is there already may be anybody's, so it is never replaced. */
function save(url: string, path: string, client: Http.Client): IO<string, number> {
  const taken = `${path} exists already, and was left alone`;
  const work = IO.gen(function* () {
    if (yield* File.exists(path)) return yield* IO.fail({ message: taken });
    let size = 0;
    const attempt = IO.suspend(() => {
      size = 0;
      const body = pipe(Http.get(url), Http.readStream({ client }), Stream.tap((chunk) => size += chunk.length));
      // The body goes straight to a temporary file, which gets its name only once it is whole.
      return pipe(body, Stream.into(File.sink(path, { overwrite: false })));
    });
    // The client retries only until the body begins. One that breaks off later is fetched again from its start.
    yield* pipe(attempt, IO.retry({ while: (error) => size > 0 && error._tag !== "FileError" }));
    return size;
  });
  return pipe(work, IO.mapError((error) => error.message));
}

/** One URL to a line. Blank lines, `#` comments and repeated URLs are skipped. */
function parseList(lines: string[]): Download[] {
  const nameFor = fileNamer();
  const downloads = new Map<string, Download>();
  lines.forEach((raw, index) => {
    const url = raw.trim();
    if (url === "" || url.startsWith("#") || downloads.has(url)) return;
    downloads.set(url, { line: index + 1, url, name: nameFor(url) });
  });
  return [...downloads.values()];
}

function showProgress(downloads: readonly Download[]): void {
  if (!Deno.stderr.isTerminal()) return;
  const done = downloads.filter(({ result }) => result).length;
  const bar = "█".repeat(30 * done / (downloads.length || 1)).padEnd(30, "░");
  Deno.stderr.writeSync(new TextEncoder().encode(`\r${bar} ${done} of ${downloads.length}`));
}

function printTable(downloads: readonly Download[]): void {
  if (Deno.stderr.isTerminal()) Deno.stderr.writeSync(new TextEncoder().encode("\r\x1b[K"));
  const width = downloads.reduce((most, { name }) => Math.max(most, Math.min(name.length, 40)), 4);
  const row = (line: string, status: string, name: string, detail: string) =>
    console.log("%s", `${line.padStart(4)}  ${status.padEnd(7)}  ${name.padEnd(width)}  ${detail}`.trimEnd());
  row("LINE", "STATUS", "FILE", "SIZE OR REASON");
  for (const { line, name, result } of downloads) {
    if (!result) row(`${line}`, "stopped", name, "");
    else if (Either.isRight(result)) row(`${line}`, "saved", name, formatBytes(result.right));
    else row(`${line}`, "failed", name, result.left);
  }
  console.log(`\n${downloads.filter(({ result }) => result?._tag === "Right").length} of ${downloads.length} saved`);
}

const parseSettings = Either.fn(function* (args: string[]) {
  const { _: paths, concurrency = "4", timeout = "30000", ...unknown } = parseArgs(args, {
    string: ["_", "concurrency", "timeout"],
  });
  const [list, folder] = paths.map(String);
  if (!list || !folder || paths.length > 2 || Object.keys(unknown).length > 0) return yield* Either.left(USAGE);
  const count = (name: string, text: string) =>
    /^[1-9]\d*$/.test(text) ? Either.right(Number(text)) : Either.left(`--${name} must be a whole number, 1 or more`);
  return {
    list,
    folder,
    concurrency: yield* count("concurrency", concurrency),
    timeout: yield* count("timeout", timeout),
  };
});

const demo = IO.using(IO.sync(flakyServer), (server) =>
  File.withTempDir(
    IO.fn(function* (dir) {
      const list = join(dir, "urls.txt");
      yield* File.writeText(list, server.urls.join("\n"));
      yield* downloadAll({ list, folder: join(dir, "out"), concurrency: 4, timeout: 500 });
    }),
    { dir: "." },
  ));

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  const failures = yield* downloadAll(yield* parseSettings(Deno.args));
  if (failures > 0) Deno.exitCode = 1;
}));
