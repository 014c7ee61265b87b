import { Either, File, Http, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { TextLineStream } from "@std/streams/text-line-stream";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory, timed } from "./_measure.ts";

/** One MB of log lines, 80 bytes each. */
const MEGABYTE = new TextEncoder().encode(
  `${"2026-01-01T00:00:00Z INFO a request from café 42 was served".padEnd(78, ".")}\n`.repeat(12_500),
);

function log(megabytes: number): Stream.Stream<never, Uint8Array> {
  return Stream.fromIterable(Array(megabytes).fill(MEGABYTE));
}

/** Writes a log of each size, named by its MB. */
function logs(...sizes: number[]): (dir: string) => Promise<string> {
  return async (dir) => {
    for (const size of sizes) Either.getOrThrow(await pipe(log(size), Stream.into(File.sink(`${dir}/${size}`))));
    return dir;
  };
}

async function characters(lines: Stream.Stream<unknown, string>): Promise<number> {
  return Either.getOrThrow(await pipe(lines, Stream.reduce(0, (sum, line) => sum + line.length)));
}

function readLinesOf(size: number): (dir: string) => Promise<number> {
  return async (dir) => await characters(File.readLines(`${dir}/${size}`)) / size;
}

function longLine(size: number): Contender {
  const chunks = Stream.fromIterable(Array(size * 10_000).fill(new Uint8Array(100).fill(120)));
  return timed("ms", async () => await characters(pipe(chunks, Stream.lines())) / size, size);
}

function download(size: number): Contender {
  return peakMemory(async (fixture) => {
    const [url, path] = JSON.parse(fixture);
    Either.getOrThrow(await pipe(Http.get(`${url}/${size}`), Http.readStream(), Stream.into(File.sink(path))));
    return Deno.statSync(path).size / size;
  });
}

/** Each copy is new, and removing the one before is timed with it. */
function copying(copy: (from: string, to: string) => PromiseLike<unknown>): Contender {
  return timed("ms", async (dir) => {
    await copy(`${dir}/100`, `${dir}/copy`);
    const { size } = await Deno.stat(`${dir}/copy`);
    await Deno.remove(`${dir}/copy`);
    return size;
  });
}

export const comparisons: Comparison[] = [{
  title: "`readLines`, 100 MB",
  unit: "ms",
  fixture: logs(100),
  contenders: {
    Penstock: timed("ms", readLinesOf(100)),
    TextLineStream: timed("ms", async (dir) => {
      const { readable } = await Deno.open(`${dir}/100`);
      let sum = 0;
      for await (const line of readable.pipeThrough(new TextDecoderStream()).pipeThrough(new TextLineStream())) {
        sum += line.length;
      }
      return sum / 100;
    }),
  },
  goals: [{ of: ["TextLineStream"], atMost: 0.5 }],
  rounds: 3,
}, {
  title: "`readLines`, time for each MB",
  unit: "ms",
  fixture: logs(100, 1_000),
  contenders: { "1 GB": timed("ms", readLinesOf(1_000), 1_000), "100 MB": timed("ms", readLinesOf(100), 100) },
  goals: [{ of: ["100 MB"], atMost: 1.2 }],
  rounds: 3,
}, {
  title: "One line in chunks of 100 bytes, time for each MB",
  unit: "ms",
  contenders: { "16 MB": longLine(16), "2 MB": longLine(2) },
  goals: [{ of: ["2 MB"], atMost: 1.2 }],
  rounds: 3,
}, {
  title: "`readLines`, peak memory",
  unit: "MB",
  fixture: logs(100, 1_000),
  contenders: { "1 GB": peakMemory(readLinesOf(1_000)), "100 MB": peakMemory(readLinesOf(100)) },
  goals: [{ of: ["100 MB"], atMost: 1.2 }],
  rounds: 3,
}, {
  title: "A download to a file, peak memory",
  unit: "MB",
  fixture(dir, stack) {
    const server = stack.use(Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) => new Response(Stream.toReadable(log(Number(new URL(url).pathname.slice(1))))),
    ));
    return JSON.stringify([`http://127.0.0.1:${server.addr.port}`, `${dir}/download`]);
  },
  contenders: { "1 GB": download(1_000), "100 MB": download(100) },
  goals: [{ of: ["100 MB"], atMost: 1.2 }],
  rounds: 3,
}, {
  title: "`readText`, 100 MB",
  unit: "ms",
  fixture: logs(100),
  contenders: {
    Penstock: timed("ms", async (dir) => Either.getOrThrow(await File.readText(`${dir}/100`)).length),
    Deno: timed("ms", async (dir) => (await Deno.readTextFile(`${dir}/100`)).length),
  },
  goals: [{ of: ["Deno"], atMost: 1.15 }],
}, {
  title: "`copy` to a new path, 100 MB",
  unit: "ms",
  fixture: logs(100),
  contenders: { Penstock: copying(File.copy), Deno: copying(Deno.copyFile) },
  goals: [{ of: ["Deno"], atMost: 1.15 }],
}, {
  title: "`copy` over a file, 100 MB, which only ours does atomically and durably",
  unit: "ms",
  fixture: logs(100, 1),
  contenders: {
    Penstock: timed(
      "ms",
      async (dir) => Either.isRight(await File.copy(`${dir}/100`, `${dir}/1`, { overwrite: true })),
    ),
    Deno: timed("ms", (dir) => Deno.copyFile(`${dir}/100`, `${dir}/1`).then(() => true)),
  },
  rounds: 3,
}];
