import { Either, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import * as Stream from "@penstock/fp/io/stream";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory, timed } from "./_measure.ts";

const { cmd } = Process;
const GB = 1e9;

/** A peer is loaded only in its own process, since a spawn is slower in a process that holds more memory. */
function withPeer<M>(load: () => Promise<M>, contender: (peer: M) => Contender): Contender {
  return async (fixture) => await contender(await load())(fixture);
}
const dax = () => import("dax");
const execa = () => import("execa");

async function sizeOf(chunks: AsyncIterable<unknown>): Promise<number> {
  let size = 0;
  for await (const chunk of chunks) size += (chunk as Uint8Array).length;
  return size;
}

/** `head -c BYTES /dev/zero | cat`, with the output counted. */
async function ourPipeline(bytes: number): Promise<number> {
  const zeros = pipe(cmd`head -c ${bytes} /dev/zero`, Process.readStream());
  const copied = pipe(cmd`cat`, Process.input(zeros), Process.readStream());
  return Either.getOrThrow(await pipe(copied, Stream.reduce(0, (size, chunk) => size + chunk.length)));
}

function pipelines(measure: (work: () => Promise<number>) => Contender): Comparison["contenders"] {
  const args = ["-c", `${GB}`, "/dev/zero"];
  return {
    "Penstock": measure(() => ourPipeline(GB)),
    "Deno.Command": measure(async () => {
      const head = new Deno.Command("head", { args, stdout: "piped" }).spawn();
      const cat = new Deno.Command("cat", { stdin: "piped", stdout: "piped" }).spawn();
      return (await Promise.all([sizeOf(cat.stdout), head.stdout.pipeTo(cat.stdin), head.status, cat.status]))[0];
    }),
    // With a path, since dax has a `cat` of its own.
    "dax": withPeer(dax, ({ $ }) =>
      measure(async () => {
        let size = 0;
        await $`head ${args} | /bin/cat`.stdout(new WritableStream({ write: (chunk) => void (size += chunk.length) }));
        return size;
      })),
    "execa": withPeer(execa, ({ execa }) =>
      measure(async () => {
        const cat = execa("cat", { buffer: false, encoding: "buffer" });
        return (await Promise.all([sizeOf(cat), execa("head", args, { buffer: false }).pipe(cat)]))[0];
      })),
  };
}

export const comparisons: Comparison[] = [{
  title: "Run `/bin/echo`, and read its text",
  unit: "µs",
  contenders: {
    "Penstock": timed("µs", async () => Either.getOrThrow(await pipe(cmd`/bin/echo ${"hi"}`, Process.readText()))),
    "Deno.Command": timed("µs", async () => {
      const { stdout } = await new Deno.Command("/bin/echo", { args: ["hi"] }).output();
      return new TextDecoder().decode(stdout).trimEnd();
    }),
    "dax": withPeer(dax, ({ $ }) => timed("µs", () => $`/bin/echo ${"hi"}`.text())),
    "execa": withPeer(execa, ({ execa }) => timed("µs", async () => (await execa`/bin/echo ${"hi"}`).stdout)),
  },
  goals: [{ of: ["Deno.Command"], atMost: 1.2 }, { of: ["dax", "execa"], atMost: 1 }],
}, {
  title: "1 GB through a pipeline of two commands",
  unit: "ms",
  rounds: 3,
  contenders: pipelines((work) => async () => {
    const start = performance.now();
    return { result: await work(), value: performance.now() - start };
  }),
}, {
  title: "Peak memory of that pipeline",
  unit: "MB",
  rounds: 3,
  contenders: pipelines(peakMemory),
}, {
  title: "Peak memory of that pipeline, against a quarter of the data",
  unit: "MB",
  rounds: 3,
  contenders: {
    "1 GB": peakMemory(async () => await ourPipeline(GB) / GB),
    "250 MB": peakMemory(async () => await ourPipeline(GB / 4) / (GB / 4)),
  },
  goals: [{ of: ["250 MB"], atMost: 1.2 }],
}];
