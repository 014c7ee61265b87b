import { fromFileUrl } from "@std/path";
import { type Comparison, type Contender, median } from "./_comparison.ts";

const CONFIG = `--config=${fromFileUrl(new URL("../deno.json", import.meta.url))}`;

async function deno(...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** The size of a program after `deno bundle --minify` and gzip. Its result is what the bundle prints. */
function bundled(source: string): Contender {
  return async (dir) => {
    await Deno.writeTextFile(`${dir}/main.ts`, source);
    await deno("bundle", CONFIG, "--minify", "--platform=browser", `--output=${dir}/bundle.js`, `${dir}/main.ts`);
    const { readable } = await Deno.open(`${dir}/bundle.js`);
    const gzipped = await new Response(readable.pipeThrough(new CompressionStream("gzip"))).bytes();
    return { value: gzipped.length, result: await deno("run", "--no-config", `${dir}/bundle.js`) };
  };
}

const IO_PROGRAM = `
  const double = (n) => IO.gen(function* () { return 2 * (yield* IO.promise(() => Promise.resolve(n))); });
  const all = IO.forEach([1, 2], (n) => pipe(double(n), IO.timeout(1000), IO.retry({ times: 2 })), { concurrency: 2 });
  console.log((await all).right);`;

const EITHER_PROGRAM = `
  const half = (n) => n % 2 ? Either.left("odd") : Either.right(n / 2);
  console.log(pipe(half(4), Either.map((n) => n + 2), Either.flatMap(half), Either.getOrElse(() => 0)));`;

/** The time from a script's start to its end, less that of an empty one. The module cache is warm. */
function importing(statement: string): Contender {
  return async (dir) => {
    await Deno.writeTextFile(`${dir}/empty.ts`, "console.log(1);");
    await Deno.writeTextFile(`${dir}/main.ts`, `${statement} console.log(1);`);
    const time = async (name: string) => {
      const start = performance.now();
      await deno("run", CONFIG, `${dir}/${name}.ts`);
      return performance.now() - start;
    };
    const added = [];
    for (let count = 0; count < 7; count++) added.push(await time("main") - await time("empty"));
    return { value: median(added), result: await deno("run", CONFIG, `${dir}/main.ts`) };
  };
}

/** 200 functions, each of which calls two before it, and has a failure, a handler, a timeout and a retry. */
function functions(define: (body: string) => string, module: string, error: (tag: string) => string): string {
  const tags = Array.from({ length: 10 }, (_, n) => `Fault${n}`);
  const lines = [
    ...tags.map(error),
    ...[0, 1].map((n) => `const f${n} = ${define(`(id: number) { return { id: yield* ${module}.succeed(id) }; }`)};`),
  ];
  for (let n = 2; n < 200; n++) {
    const [own, caught] = [tags[n % 10], tags[(n - 1) % 10]];
    const handler = n > 2 ? `${module}.catchTag("${caught}", () => ${module}.succeed({ id: 0 })), ` : "";
    lines.push(`export const f${n} = ${
      define(`(id: number) {
        const a = yield* pipe(f${n - 1}(id), ${handler}${module}.timeout(100), ${module}.retry({ times: 2 }));
        const b = yield* f${n >> 1}(a.id);
        if (b.id < 0) return yield* ${module}.fail(new ${own}());
        return { id: a.id + b.id };
      }`)
    };`);
  }
  return lines.join("\n");
}

/** The time of `deno check` after every line of the program has moved. The library has been checked before. */
function checking(source: string): Contender {
  return async (dir) => {
    const time = async (edit: number) => {
      await Deno.writeTextFile(`${dir}/main.ts`, `export const edit = ${edit};${"\n".repeat(edit + 1)}${source}`);
      const start = performance.now();
      await deno("check", CONFIG, `${dir}/main.ts`);
      return performance.now() - start;
    };
    await time(0);
    return { value: median([await time(1), await time(2), await time(3)]), result: "checked" };
  };
}

export const comparisons: Comparison[] = [{
  title: "The bundle of a program with `gen`, `retry`, `timeout` and `forEach`, minified and gzipped",
  unit: "bytes",
  contenders: {
    "Penstock": bundled(
      `import * as IO from "@penstock/fp/io"; import { pipe } from "@penstock/fp/function"; ${IO_PROGRAM}`,
    ),
    "Penstock from the root": bundled(`import { IO, pipe } from "@penstock/fp"; ${IO_PROGRAM}`),
    "Effect": bundled(`
      import * as Effect from "effect/Effect";
      const double = (n) => Effect.gen(function* () { return 2 * (yield* Effect.promise(() => Promise.resolve(n))); });
      const all = Effect.forEach([1, 2], (n) => double(n).pipe(Effect.timeout(1000), Effect.retry({ times: 2 })), { concurrency: 2 });
      console.log(await Effect.runPromise(all));`),
  },
  goals: [{ of: ["Effect"], atMost: 0.3 }],
  rounds: 1,
}, {
  title: "The bundle of a program that uses Either alone",
  unit: "bytes",
  contenders: {
    "Penstock": bundled(
      `import * as Either from "@penstock/fp/either"; import { pipe } from "@penstock/fp/function"; ${EITHER_PROGRAM}`,
    ),
    "Penstock from the root": bundled(`import { Either, pipe } from "@penstock/fp"; ${EITHER_PROGRAM}`),
    "neverthrow": bundled(`
      import { err, ok } from "neverthrow";
      const half = (n) => n % 2 ? err("odd") : ok(n / 2);
      console.log(half(4).map((n) => n + 2).andThen(half).unwrapOr(0));`),
  },
  goals: [{ atMost: 1_024 }],
  rounds: 1,
}, {
  title: "The time that importing the root adds to a script",
  unit: "ms",
  contenders: {
    "Penstock": importing(`import "@penstock/fp";`),
    "Effect": importing(`import "effect";`),
    "neverthrow": importing(`import "neverthrow";`),
  },
  goals: [{ of: ["Effect"], atMost: 0.333 }],
  rounds: 3,
}, {
  title: "`deno check` of a program of 200 `IO.fn`s",
  unit: "ms",
  contenders: {
    Penstock: checking(
      `import { IO, pipe, TaggedError } from "@penstock/fp";\n` +
        functions(
          (body) => `IO.fn(function* ${body})`,
          "IO",
          (tag) => `class ${tag} extends TaggedError { readonly _tag = "${tag}"; }`,
        ),
    ),
    Effect: checking(
      `import { Data, Effect, pipe } from "effect";\n` +
        functions(
          (body) => `Effect.fn(function* ${body})`,
          "Effect",
          (tag) => `class ${tag} extends Data.TaggedError("${tag}") {}`,
        ),
    ),
  },
  goals: [{ of: ["Effect"], atMost: 0.5 }],
  rounds: 1,
}];
