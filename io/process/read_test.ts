import { Either, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Process from "@penstock/fp/io/process";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { z } from "zod";
import { isAlive, playground, sh } from "../../tests/_children.ts";
import { failure, rejection, ROOT, success, tempDir, utf16 } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";

const { cmd } = Process;
const printing = (bytes: string | Uint8Array) => pipe(cmd`cat`, Process.input(bytes));

/** The lines of a stream, and then the tag of its failure. */
async function linesOf(lines: Stream.Stream<{ _tag: string }, string>) {
  const seen: string[] = [];
  const result = await pipe(lines, Stream.forEach((line) => void seen.push(line)));
  return Either.isLeft(result) ? [...seen, result.left._tag] : seen;
}

Deno.test("a reader starts nothing until it runs, and starts the program again at each run", async () => {
  using dir = tempDir();
  const count = pipe(sh("echo >> runs; wc -l < runs"), Process.cwd(dir.path), Process.readJson());
  await success(pipe(sh("echo >> runs"), Process.cwd(dir.path), Process.readLines(), Stream.take(0), Stream.collect));
  assertEquals([await success(count), await success(count)], [1, 2]);
});

Deno.test("readText() drops one final line break, and no other space", async () => {
  for (const [printed, text] of [["", ""], ["a", "a"], [" a \n", " a "], ["a\n\n", "a\n"], ["a\r\nb\r\n", "a\r\nb"]]) {
    assertEquals(await success(pipe(printing(printed), Process.readText())), text);
  }
});

Deno.test("output is decoded as a file is, with no silent U+FFFD", async () => {
  const legacy = printing(new Uint8Array([0x6f, 0x6b, 0x0a, 0x63, 0x61, 0x66, 0xe9]));
  const { message } = await failure(pipe(legacy, Process.readText()), "DecodeError");
  assertStringIncludes(message, "Cannot read the output of `cat`: byte 0xE9 on line 2, column 4 is not UTF-8");
  assertEquals(await success(pipe(legacy, Process.readText({ encoding: "windows-1252" }))), "ok\ncafé");
  assertEquals(await success(pipe(legacy, Process.readText({ lossy: true }))), "ok\ncaf\uFFFD");
  assertEquals(await linesOf(pipe(legacy, Process.readLines())), ["ok", "DecodeError"]);
  assertEquals(await success(pipe(printing(utf16("é🌊\r\n", "le")), Process.readText())), "é🌊");
  const onStderr = await failure(pipe(sh("printf 'a\\351' >&2"), Process.readFull()), "DecodeError");
  assertStringIncludes(onStderr.message, "the standard error of");
});

Deno.test("a failing exit is reported, whether or not its output decodes", async () => {
  const command = sh("printf 'a\\351'; printf 'caf\\351' >&2; exit 2");
  const error = await failure(pipe(command, Process.readJson({ encoding: "windows-1252" })), "ProcessError");
  assertEquals([error.code, error.stderr], [2, "café"]);
  assertEquals((await failure(pipe(command, Process.readText()), "ProcessError")).stderr, "caf\uFFFD");
});

Deno.test("readJson() checks its schema, keeps big integers, and names the place of a fault", async () => {
  const read = Process.readJson({ schema: z.object({ id: z.bigint() }), bigInts: true });
  assertEquals(await success(read(printing('{"id": 9007199254740993}\n'))), { id: 9007199254740993n });
  assertEquals((await failure(read(printing('{"id": "1"}')), "DecodeError")).issues[0].path, ["id"]);
  assertStringIncludes((await failure(read(printing("{\n,")), "DecodeError")).message, "invalid JSON on line 2");
});

Deno.test("readFull() gives any exit with both outputs, but a program that cannot start is a failure", async () => {
  assertEquals(await success(pipe(sh("echo out; echo err >&2; exit 7"), Process.readFull())), {
    code: 7,
    signal: null,
    stdout: "out\n",
    stderr: "err\n",
  });
  const killed = await success(pipe(sh("printf so-far; kill -KILL $$"), Process.readFull()));
  assertEquals(killed, { code: 137, signal: "SIGKILL", stdout: "so-far", stderr: "" });
  await failure(pipe(cmd`no-such-program`, Process.readFull()), "ProcessError");
});

Deno.test("both pipes are drained, so a child that fills either does not block", async () => {
  const noisy = sh("yes err | head -c 1000000 >&2; yes out | head -c 1000000; echo last >&2");
  assertEquals((await success(pipe(noisy, Process.readBytes()))).length, 1e6);
  const { stdout, stderr } = await success(pipe(noisy, Process.readFull()));
  assertEquals([stdout.length, stderr.length], [1e6, 1e6 + 5]);
});

Deno.test("maxBytes itself passes, and endless output is a TooLargeError that leaves no child", async () => {
  assertEquals(await success(pipe(cmd`printf abc`, Process.readText({ maxBytes: 3 }))), "abc");
  assertEquals((await failure(pipe(cmd`printf abcd`, Process.readText({ maxBytes: 3 })), "TooLargeError")).limit, 3);
  const maxBytes = 100_000;
  const readers: [string, (self: Process.Command) => IO<{ _tag: string }, unknown>][] = [
    ["exec yes", Process.readText()],
    ["trap '' TERM; exec yes", Process.readBytes({ maxBytes, killAfter: Infinity })],
    ["exec yes >&2", Process.readFull({ maxBytes })],
    ["exec yes", (self) => pipe(self, Process.readStream({ maxBytes }), Stream.collect)],
    ["exec cat /dev/zero", (self) => pipe(self, Process.readLines({ maxLineBytes: maxBytes }), Stream.collect)],
  ];
  for (const [endless, read] of readers) {
    using dir = playground();
    await failure(pipe(sh(`echo $$ > pid; ${endless}`), Process.cwd(dir.path), read), "TooLargeError");
    assert(!isAlive(await dir.pid()), endless);
  }
});

Deno.test("a Stream fails only after what was printed, and gives no line that a signal cut off", async () => {
  assertEquals(await linesOf(pipe(sh("printf 'a\\nb'"), Process.readLines())), ["a", "b"]);
  assertEquals(await linesOf(pipe(sh("printf 'a\\nb'; exit 1"), Process.readLines())), ["a", "b", "ProcessError"]);
  assertEquals(await linesOf(pipe(sh("printf 'a\\nb'; kill -KILL $$"), Process.readLines())), ["a", "ProcessError"]);
  const many = await linesOf(pipe(sh("seq 50000; exit 1"), Process.readStream(), Stream.lines()));
  assertEquals([many.length, ...many.slice(-2)], [50_001, "50000", "ProcessError"]);
});

Deno.test("a child that closes its output is still waited for", async () => {
  const late = pipe(sh("exec >&- 2>&-; sleep 0.2; exit 4"), Process.readText());
  assertEquals((await failure(late, "ProcessError")).code, 4);
});

Deno.test("Stream.retry() neither starts a failed program again nor hides its failure, and IO.retry() does start it", async () => {
  using dir = tempDir();
  const flaky = pipe(sh("echo >> runs; wc -l < runs; test $(wc -l < runs) = 4"), Process.cwd(dir.path));
  const again = { times: 5, delay: 0 };
  assertEquals(await linesOf(pipe(flaky, Process.readLines(), Stream.retry(again))), ["1", "ProcessError"]);
  assertEquals(await success(pipe(flaky, Process.readText(), IO.retry(again))), "4");
});

Deno.test("run() uses our own three streams, and a reader that captures gives an empty input", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(
    dir("main.ts"),
    `import { IO, pipe } from "@penstock/fp";
    import { cmd, input, readText, run } from "@penstock/fp/io/process";
    await IO.main(IO.gen(function* () {
      console.log(JSON.stringify(yield* pipe(cmd\`cat\`, readText())));
      yield* pipe(cmd\`cat\`, input("given\\n"), run());
      yield* pipe(cmd\`sh -c 'cat; echo oops >&2; exit 3'\`, run());
    }), { trace: false });`,
  );
  const flags = ["--quiet", "--allow-run=cat,sh", `--config=${ROOT}deno.json`];
  const deno = pipe(cmd`${Deno.execPath()} run ${flags} ${dir("main.ts")}`, Process.env({ LD_LIBRARY_PATH: "" }));
  assertEquals(await success(pipe(deno, Process.input("typed\n"), Process.readFull())), {
    code: 1,
    signal: null,
    stdout: '""\ngiven\ntyped\n',
    stderr: "oops\nerror: The command `sh -c 'cat; echo oops >&2; exit 3'` exited with 3\n",
  });
});

Deno.test("a command runs in a Worker too", async () => {
  const code = `import { cmd, readFull } from "${import.meta.resolve("@penstock/fp/io/process")}";
    postMessage((await readFull()(cmd\`false\`)).right.code);`;
  const source = `const worker = new Worker(${
    JSON.stringify(`data:text/javascript,${encodeURIComponent(code)}`)
  }, { type: "module" });
    worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`;
  const { stdout, stderr } = await script(source, ["--allow-read", "--allow-run"]).ended;
  assertEquals(stdout, "1\n", stderr);
});

Deno.test("Server.handle() answers 500 for a failed program and for bad output, and tells nothing", async () => {
  const answer = async (app: (request: Request) => Response | Promise<Response>) =>
    await (await app(new Request("http://localhost/"))).json();
  const respond = (command: Process.Command) => () =>
    pipe(command, Process.readJson({ schema: z.string(), maxBytes: 9 }), IO.map((text) => new Response(text)));
  for (const command of [cmd`false`, cmd`no-such-program`, cmd`echo {`, cmd`echo 1`, cmd`yes`, sh("printf '\\351'")]) {
    const app = Server.handle(respond(command), { onError() {} });
    assertEquals(await answer(app), { title: "Internal Server Error", status: 500 });
  }
  const own = () => IO.fail({ _tag: "ProcessError", message: "The order is closed", order: 7 } as const);
  assertEquals((await answer(Server.handle(own, { errors: { ProcessError: 409 } }))).detail, "The order is closed");
  const byFunction = Server.handle(own, { errors: { ProcessError: ({ order }) => Response.json(order) } });
  assertEquals(await answer(byFunction), 7);
});

Deno.test("onStderr hears each line as it comes, and the failure still has them", async () => {
  using dir = playground();
  const heard: string[] = [];
  const onStderr = (line: string) => heard.push(line) === 1 && Deno.writeTextFileSync(dir("heard"), "");
  const talker = sh(
    `echo é >&2; until [ -e "$1" ]; do sleep 0.01; done; printf '50%%\\rlast' >&2; exit 1`,
    dir("heard"),
  );
  const { stderr } = await failure(pipe(talker, Process.readText({ onStderr })), "ProcessError");
  assertEquals([heard, stderr], [["é", "50%", "last"], "é\n50%\rlast"]);

  const bug = new Error("bug");
  const throwing = Process.readFull({
    onStderr() {
      throw bug;
    },
  });
  assertEquals(await rejection(pipe(sh("echo a >&2; exec sleep 600"), throwing)), bug);
});

Deno.test("drainTimeout waits for the output of the program's own children, however much", async () => {
  const late = sh("(sleep 0.4; head -c 5000000 /dev/zero) & echo");
  for (const group of [false, true]) {
    assertEquals((await success(pipe(late, Process.readBytes({ drainTimeout: Infinity, group })))).length, 5_000_001);
  }
  const endless = pipe(sh("sleep 600 &"), Process.readText({ drainTimeout: Infinity, group: true }), IO.timeout(200));
  await failure(endless, "TimeoutError");
});

Deno.test("cwd() sets PWD too, unless env() does", async () => {
  const pwd = (...steps: ((self: Process.Command) => Process.Command)[]) =>
    success(Process.readText()(steps.reduce((command, step) => step(command), cmd`printenv PWD`)));
  assertEquals(await pwd(Process.cwd("..")), Deno.realPathSync(".."));
  assertEquals(await pwd(Process.cwd(new URL("file:///tmp/"))), "/tmp");
  assertEquals(await pwd(Process.env({ PWD: "own" }), Process.cwd("/")), "own");
});
