// A failure says where it happened. Each place that a test expects has a name in a comment at the end of its line.

import { Either, File, Http, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertMatch, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { rejection, tempDir } from "./_helpers.ts";
import { deno, script } from "./_process.ts";
import { serve } from "./_servers.ts";

const LINES = Deno.readTextFileSync(new URL(import.meta.url)).split("\n");

/** The names of the lines in an error's stack. A frame with no name stays as it is. */
function placesIn(error: unknown) {
  return (error as Error).stack!.split("\n").filter((line) => /^ +at /.test(line)).map((frame) => {
    const line = Number(/trace_test\.ts:(\d+)/.exec(frame)?.[1]);
    return /\/\/ (\w+)$/.exec(LINES[line - 1] ?? "")?.[1] ?? frame;
  });
}

async function failed(io: IO<unknown, unknown>) {
  const result = await io;
  assert(Either.isLeft(result));
  return result.left as Error;
}

type Work = IO<unknown, unknown>;
const inner = IO.fn(function* (work: Work) {
  yield* IO.sleep(0);
  yield* work; // inner
});
const outer = IO.fn(function* (work: Work) {
  yield* work; // outer
});
const broken = IO.fn(function* () {
  yield* IO.sleep(0);
  yield* IO.fail(new Error("price is missing")); // broken
});

Deno.test("a failure has the line of each yield* that it passed, innermost first, and none of ours", async () => {
  using dir = tempDir();
  await using server = serve(() => new Response(null, { status: 404 }));
  const failing: Work[] = [
    pipe(IO.never, IO.timeout(1)),
    File.readText(dir("none")),
    pipe(Http.get(server.url), Http.readText()),
    Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT * FROM none`)),
  ];
  for (const work of failing) assertEquals(placesIn(await failed(outer(inner(work)))), ["inner", "outer"]);
  const error = await failed(outer(inner(broken())));
  assertEquals(placesIn(error), ["broken", "inner", "outer"]);
  assertMatch(error.stack!, /^Error: price is missing\n/);
  assertStringIncludes(Deno.inspect(error), error.stack!);
});

Deno.test("a defect, a Left and a bare helper generator have their places too", async () => {
  const bug = IO.sync(() => {
    throw new Error("bug"); // thrown
  });
  assertEquals(placesIn(await rejection(outer(inner(bug)))), ["thrown", "inner", "outer"]);
  const left = Either.left(Object.assign(new Error("no"), { stack: "Error: no" }));
  function* helper() {
    yield* left; // helper
  }
  const caller = IO.gen(function* () {
    yield* helper(); // caller
  });
  assertEquals(placesIn(await failed(caller)), ["helper", "caller"]);
});

Deno.test("a trace goes through each operator, and has only the last attempt of a retry", async () => {
  const operators: Record<string, (work: Work) => Work> = {
    forEach: (work) => IO.forEach([1, 2, 3], () => work, { concurrency: 2 }),
    race: (work) => IO.race([IO.never, work]),
    fork: (work) => pipe(IO.fork(work), IO.flatMap((future) => future.join())),
    retry: IO.retry(),
    cached: IO.cached,
    wrapError: IO.mapError((error) => Either.wrapError("Pricing")(error as Error)),
    stream: (work) => pipe(Stream.fromIterable([1, 2]), Stream.mapIO(() => work, { concurrency: 2 }), Stream.collect),
  };
  for (const [name, operator] of Object.entries(operators)) {
    assertEquals(placesIn(await failed(outer(operator(inner(broken()))))), ["broken", "inner", "outer"], name);
  }
  const mapped = pipe(inner(broken()), IO.mapError(() => new Error("other"))); // mapped
  assertEquals(placesIn(await failed(outer(mapped))), ["mapped", "broken", "inner", "outer"]);
});

Deno.test("an error that a later generator passes on keeps where it came from", async () => {
  const passedOn = pipe(broken(), IO.catchAll((error) => inner(IO.fail(error))));
  assertEquals(placesIn(await failed(outer(passedOn))), ["broken", "inner", "outer"]);
  const joinedLater = pipe(IO.fork(broken()), IO.flatMap((future) => inner(future.join())));
  assertEquals(placesIn(await failed(outer(joinedLater))), ["broken", "inner", "outer"]);
});

Deno.test("a TimeoutError shows where the work was waiting, and another reason to cancel is left alone", async () => {
  const waiting = outer(IO.forEach([1, 2, 3], () => outer(IO.never), { concurrency: 3 }));
  assertEquals(placesIn(await failed(inner(pipe(waiting, IO.timeout(1))))), ["outer", "outer", "inner"]);
  const [controller, reason] = [new AbortController(), new Error("stop")];
  const { stack } = reason;
  const ended = rejection(IO.run(waiting, { signal: controller.signal }));
  controller.abort(reason);
  assertEquals((await ended as Error).stack, stack);
});

Deno.test("an error stays the same object with the same JSON, and does not grow when it is used again", async () => {
  const error = Object.assign(new IO.TimeoutError("late", { ms: 1 }), { stack: "TimeoutError: late" });
  const json = JSON.stringify(error);
  for (let use = 0; use < 3; use++) assertStrictEquals(await failed(outer(inner(IO.fail(error)))), error);
  assertEquals([placesIn(error), JSON.stringify(error)], [["inner", "outer"], json]);
  await failed(outer(IO.fail(error)));
  assertEquals(placesIn(error), ["outer"]);
  await failed(outer(pipe(inner(IO.fail(error)), IO.retry({ times: 5 }))));
  assertEquals(placesIn(error), ["inner", "outer"]);
  error.stack = "assigned";
  assertEquals(error.stack, "assigned");
});

Deno.test("a frozen error is left alone, and a deep recursion is cut", async () => {
  const frozen = Object.freeze(new Error("frozen"));
  const { stack } = frozen;
  assertEquals((await failed(outer(IO.fail(frozen)))).stack, stack);
  const deep = (n: number): Work => n === 0 ? broken() : outer(IO.suspend(() => deep(n - 1)));
  assertEquals(placesIn(await failed(deep(10_000))), ["broken", ...Array(31).fill("outer")]);
});

Deno.test("a server's onError sees the places, and its client does not", async () => {
  const seen: unknown[] = [];
  const work = outer(File.readText("/no/such/file")) as IO<File.FileError, never>;
  const response = await Server.handle(() => work, { onError: (error) => seen.push(error) })(new Request("http://a/"));
  assertEquals(await response.json(), { title: "Internal Server Error", status: 500 });
  assertEquals(seen.map(placesIn), [["outer"]]);
});

Deno.test("main() prints the message, the causes and then the places, unless it is told not to", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(
    dir("main.ts"),
    `import { IO } from "${new URL("../mod.ts", import.meta.url)}";
const price = IO.fn(function* price() {
  yield* Deno.args[0] === "bug" ? IO.promise(() => Promise.reject(bug)) : IO.fail(new Error("no price", { cause: "gone" }));
});
const bug = Object.assign(new Error("bug"), { stack: "Error: bug" });
await IO.main(IO.gen(function* order() {
  yield* price();
}), { trace: Deno.args[0] !== "quiet" });`,
  );
  const config = `--config=${new URL("../deno.json", import.meta.url).pathname}`;
  const printed = async (how: string) => {
    const { code, stderr } = await deno(["run", "-q", config, dir("main.ts"), how]).ended;
    assertEquals(code, 1);
    return stderr.replace(/file:\S*\/(main\.ts:\d+):\d+/g, "$1");
  };
  const places = "    at price (main.ts:3)\n    at order (main.ts:7)\n";
  assertEquals(await printed(""), `error: no price\n  caused by: gone\n${places}`);
  assertEquals(await printed("quiet"), "error: no price\n  caused by: gone\n");
  assertEquals(await printed("bug"), `error: Uncaught (in promise) Error: bug\n${places}    at async main.ts:6\n`);
});

Deno.test("a failure makes no noise, and has its lines, when Error is frozen", async () => {
  const source = `Object.freeze(Error);
    const inner = IO.fn(function* inner() { yield* IO.fail(new Error("no")); });
    const { left } = await IO.gen(function* outer() { yield* inner(); });
    console.log(left.stack.match(/(?<=at )(inner|outer)\\b/g).join());`;
  const { stdout, stderr } = await script(source).ended;
  assertEquals([stdout, stderr], ["inner,outer\n", ""]);
});

Deno.test("main() shows only the user's frames of a throw that has passed no yield*", async () => {
  const { code, stderr } = await script(`await IO.main(IO.sync(function parse() { throw new Error("bug"); }))`).ended;
  assertEquals(code, 1);
  assertMatch(stderr, /^error: Uncaught .*Error: bug\n +at parse .*\n +at async .*\n$/);
});

Deno.test("runOrThrow() shows the user's lines in a test's report, and when it is uncaught", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(
    dir("price_test.ts"),
    `import { File, IO } from "${new URL("../mod.ts", import.meta.url)}";
const price = IO.fn(function* price() {
  yield* File.readText(${JSON.stringify(dir("missing"))});
});
async function check() {
  await IO.runOrThrow(price());
}
if (import.meta.main && Deno.args.length > 0) await check();
Deno.test("price", check);`,
  );
  const config = `--config=${new URL("../deno.json", import.meta.url).pathname}`;
  for (const [command, ...args] of [["test"], ["run", "now"]]) {
    const { code, stdout, stderr } = await deno([command!, "-qR", "--no-check", config, dir("price_test.ts"), ...args])
      .ended;
    assertEquals(code, 1);
    assertMatch(
      stdout + stderr,
      /FileError: Cannot read .*\n +at price .*price_test.ts:3:\d+\)\n +at async check .*:6:\d+\)\n/,
    );
  }
});

Deno.test("runOrThrow() rejects with the very failure, whose stack does not grow with each use", async () => {
  const error = new Error("no");
  const work = IO.gen(function* work() {
    yield* IO.fail(error);
  });
  for (const io of [IO.fail(error), work, IO.fail(Object.freeze(new Error("frozen")))]) {
    const stacks = new Set();
    for (let round = 0; round < 3; round++) stacks.add((await IO.runOrThrow(io).catch((thrown) => thrown)).stack);
    assertEquals(stacks.size, 1);
  }
  assert(await IO.runOrThrow(work).catch((thrown) => thrown === error));
});
