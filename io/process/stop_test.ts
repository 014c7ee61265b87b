import { IO, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { isAlive, playground, sh } from "../../tests/_children.ts";
import { failure, start, success } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";

const { cmd } = Process;
const WAIT = "echo $$ > pid; while :; do sleep 0.02; done";

Deno.test("cancelling sends SIGTERM and waits for the child's cleanup, which may print", async () => {
  using dir = playground();
  const cleanup = "head -c 300000 /dev/zero && head -c 300000 /dev/zero >&2 && echo clean > done; exit";
  const command = pipe(sh(`trap '${cleanup}' TERM; ${WAIT}`), Process.cwd(dir.path));
  const cancel = start(pipe(command, Process.readText({ killAfter: Infinity })));
  const pid = await dir.pid();
  await cancel();
  assertEquals([dir.text("done"), isAlive(pid)], ["clean\n", false]);
});

Deno.test("a child that ignores SIGTERM, or is suspended, gets SIGKILL before the cleanup around it runs", async () => {
  for (const deaf of [`trap '' TERM; ${WAIT}`, "trap : TERM; echo $$ > pid; kill -STOP $$; kill -STOP $$"]) {
    using dir = playground();
    let wasAlive: boolean | undefined;
    const look = IO.sync(() => wasAlive = isAlive(Number(dir.text("pid"))));
    const cancel = start(pipe(sh(deaf), Process.cwd(dir.path), Process.run({ killAfter: 30 }), IO.ensuring(look)));
    await dir.pid();
    await cancel();
    assertEquals(wasAlive, false);
  }
});

Deno.test("leaving a Stream early stops the child, however it is left", async () => {
  const leavers: ((lines: Stream.Stream<unknown, string>) => PromiseLike<unknown>)[] = [
    (lines) => success(pipe(lines, Stream.take(1), Stream.collect)),
    (lines) => pipe(lines, Stream.forEach(() => IO.fail("enough"))),
    async (lines) => {
      for await (const _ of Stream.toAsyncIterable(lines)) break;
    },
  ];
  for (const leave of leavers) {
    using dir = playground();
    await leave(pipe(sh("echo $$ > pid; echo a; exec sleep 600"), Process.cwd(dir.path), Process.readLines()));
    assert(!isAlive(await dir.pid()));
  }
});

Deno.test("a run that is cancelled already starts nothing, and one cancelled after the exit does not throw", async () => {
  using dir = playground();
  const command = pipe(sh("echo $$ > pid; echo a"), Process.cwd(dir.path));
  await assertRejects(() => IO.run(pipe(command, Process.run()), { signal: AbortSignal.abort() }));
  assertEquals(dir.names(), []);

  const cancel = start(pipe(command, Process.readLines(), Stream.forEach(() => IO.never)));
  for (const pid = await dir.pid(); isAlive(pid);) await IO.sleep(2);
  await cancel();
});

Deno.test("each retry of a timeout starts only once the last child is gone", async () => {
  using dir = playground();
  const attempt = sh(`
    trap '' TERM; for pid in $(cat pids); do kill -0 $pid && echo $pid >> overlap; done
    echo $$ >> pids; test $(wc -l < pids) -ge 3 || exec sleep 600`);
  const run = pipe(attempt, Process.cwd(dir.path), Process.readText({ killAfter: 20 }));
  let time = 50;
  await success(pipe(IO.suspend(() => pipe(run, IO.timeout(time += 20))), IO.retry({ times: 100, delay: 0 })));
  assertEquals(dir.names(), ["pids"]);
});

Deno.test("cancelling does not wait for a pipe that a grandchild holds, and leaves the grandchild alone", async () => {
  using dir = playground();
  const cancel = start(pipe(sh("sleep 600 & echo $! > orphan; wait"), Process.cwd(dir.path), Process.readFull()));
  const orphan = await dir.adopt("orphan");
  await cancel();
  assert(isAlive(orphan));
});

Deno.test("all of a child's own output comes though a grandchild holds the pipes, however slow the consumer", async () => {
  const expected = Array.from({ length: 30_000 }, (_, index) => `${index + 1}\n`).join("");
  const holding = sh("sleep 600 & echo $! > orphan; seq 30000; seq 30000 >&2; exit 5");
  {
    using dir = playground();
    const result = await success(pipe(holding, Process.cwd(dir.path), Process.readFull()));
    await dir.adopt("orphan");
    assert(result.code === 5 && result.stdout === expected && result.stderr === expected);
  }
  // One consumer waits, and the other keeps the event loop busy.
  for (
    const dawdle of [
      IO.sleep(150),
      IO.sync(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150)),
    ]
  ) {
    using dir = playground();
    let text = "";
    const lines = pipe(holding, Process.cwd(dir.path), Process.readLines());
    const take = (line: string) => (text += `${line}\n`, Number(line) % 7_000 === 0 ? dawdle : undefined);
    const { stderr } = await failure(pipe(lines, Stream.forEach(take)), "ProcessError");
    await dir.adopt("orphan");
    assert(text === expected && stderr === expected.slice(-65_536));
  }
});

Deno.test("a grandchild that never stops printing does not keep a reader waiting", async () => {
  for (const chatter of ["yes", "while echo y; do :; done", "while echo y; do sleep 0.01; done"]) {
    const lines = pipe(sh(`(${chatter}) & echo own`), Process.readLines(), Stream.filter((line) => line === "own"));
    assertEquals(await success(Stream.collect(lines)), ["own"]);
  }
});

Deno.test("a grandchild that holds the input unread does not keep a reader waiting", async () => {
  using dir = playground();
  const command = pipe(sh("exec 3<&0; sleep 600 <&3 & echo $! > orphan; sleep 0.05; echo own"), Process.cwd(dir.path));
  const text = await success(pipe(command, Process.input(new Uint8Array(5e6)), Process.readText()));
  const orphan = await dir.adopt("orphan");
  assertEquals([text, isAlive(orphan)], ["own", true]);
  // The write that was under way ends only with the grandchild.
  Deno.kill(orphan, "SIGKILL");
  while (isAlive(orphan)) await IO.sleep(2);
  await success(pipe(cmd`true`, Process.run()));
});

Deno.test("with group, cancelling ends the descendants too, by SIGTERM or else by SIGKILL", async () => {
  using dir = playground();
  const family = sh(`
    sh -c 'trap "sleep 0.05; echo clean > done; exit" TERM; echo $$ > polite; while :; do sleep 0.02; done' &
    sh -c 'trap "" TERM; echo $$ > deaf; exec sleep 600' &
    wait`);
  const cancel = start(pipe(family, Process.cwd(dir.path), Process.readText({ group: true, killAfter: 1_500 })));
  const pids = [await dir.adopt("polite"), await dir.adopt("deaf")];
  await cancel();
  assertEquals([dir.text("done"), pids.map(isAlive)], ["clean\n", [false, false]]);
});

Deno.test("with group, what a child leaves behind ends with it", async () => {
  using dir = playground();
  const command = pipe(sh("sleep 600 & echo $! > orphan; echo own"), Process.cwd(dir.path));
  assertEquals(await success(pipe(command, Process.readText({ group: true, killAfter: Infinity }))), "own");
  assert(!isAlive(await dir.adopt("orphan")));
});

Deno.test("under FakeTime a timeout is fake, and the child's own waits need no tick", async () => {
  using dir = playground();
  using time = new FakeTime();
  const holding = pipe(sh("sleep 600 & echo $! > orphan; exit 130"), Process.cwd(dir.path), Process.readText());
  assertEquals((await failure(holding, "ProcessError")).code, 130);
  await dir.adopt("orphan");

  const deaf = pipe(sh("trap '' TERM; echo $$; exec sleep 600"), Process.readLines({ killAfter: 20 }));
  const ready = Promise.withResolvers<string>();
  const run = IO.run(pipe(deaf, Stream.forEach(ready.resolve), IO.timeout(3_600_000)));
  const pid = Number(await ready.promise);
  time.tick(3_600_000);
  await failure(run, "TimeoutError");
  assert(!isAlive(pid));
});

// In a process of its own, since other tests would share its children and its descriptors.
Deno.test("1,000 runs that are cancelled at random moments leave no process, zombie or descriptor", async () => {
  const source = `import * as Process from "@penstock/fp/io/process";
    import * as Stream from "@penstock/fp/io/stream";
    import { children, sh } from "${import.meta.resolve("../../tests/_children.ts")}";
    const { cmd, input, readStream } = Process;
    const drain = Stream.into(Stream.discard);
    const kinds = [
      pipe(cmd\`sleep 600\`, Process.run()),
      pipe(cmd\`echo quick\`, Process.readText()),
      pipe(sh("echo no >&2; exit 1"), Process.readFull()),
      pipe(sh("trap '' TERM; exec sleep 600"), Process.readBytes({ killAfter: 2 })),
      pipe(cmd\`yes\`, readStream(), drain),
      pipe(cmd\`sleep 600\`, input(new Uint8Array(200_000)), Process.readText()),
      pipe(cmd\`cat\`, input(pipe(cmd\`seq 100000\`, readStream())), Process.readLines(), drain),
      pipe(cmd\`cat\`, input(pipe(cmd\`false\`, readStream())), Process.readText()),
      pipe(cmd\`sleep 600\`, Process.readText({ group: true })),
      pipe(cmd\`no-such-program\`, input("a"), Process.run()),
    ];
    let seed = 1;
    const random = (below) => (seed = seed * 48_271 % 2_147_483_647) % below;
    async function attempt(io) {
      const controller = new AbortController();
      const run = IO.run(io, { signal: controller.signal, onSuppressed: console.error });
      // At once, within the spawn's own turn, or later.
      const moment = random(16);
      if (moment > 1) await IO.sleep(moment - 2);
      else if (moment === 1) await null;
      controller.abort("stop");
      return await run.then(() => 0, (thrown) => thrown === "stop" ? 1 : Promise.reject(thrown));
    }
    const descriptors = () => [...Deno.readDirSync("/proc/self/fd")].length;
    // Deno opens some descriptors at their first use, and keeps them.
    for (let round = 0; round < 10; round++) await Promise.all(kinds.map(attempt));
    const before = descriptors();
    let runs = 0, cancelled = 0;
    await Promise.all(Array.from({ length: 8 }, async () => {
      while (runs < 1_000) cancelled = await attempt(kinds[runs++ % kinds.length]) + cancelled;
    }));
    console.log(JSON.stringify([runs, cancelled >= 500, children(), descriptors() - before]));`;
  const { code, stdout, stderr } = await script(source, ["-A"]).ended;
  assertEquals([code, stderr, stdout], [0, "", "[1000,true,[],0]\n"]);
});
