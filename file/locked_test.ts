import { Either, File, IO, pipe } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { failure, journal, rejection, start, success, tempDir, until } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";

/** Whether a lock that is taken without the library would have to wait. */
function isLocked(path: string) {
  using file = Deno.openSync(path);
  return !file.tryLockSync(true);
}

async function holder(path: string) {
  const work = `IO.flatMap(() => IO.sleep(60_000))(IO.sync(() => console.log("holding")))`;
  const child = script(`await File.locked(${JSON.stringify(path)})(${work})`, ["-A"]);
  await child.prints("holding");
  return child;
}

const raceToCount = (count: string, lock: string) => `
  const addOne = pipe(
    File.readText(${JSON.stringify(count)}),
    IO.tap((text) => File.writeText(${JSON.stringify(count)}, String(Number(text) + 1))),
    IO.flatMap((text) => File.writeText(${JSON.stringify(count)}, String(Number(text) + 2))),
    File.locked(${JSON.stringify(lock)}),
  );
  await IO.main(IO.all(Array(10).fill(addOne)));`;

for (const lock of ["count.lock", "count"]) {
  // On Windows a lock also keeps its holder from reading the file.
  const ignore = lock === "count" && Deno.build.os === "windows";
  Deno.test(`processes and their tasks lose no update under a lock on ${lock}`, { ignore }, async () => {
    using dir = tempDir();
    Deno.writeTextFileSync(dir("count"), "0");
    const children = [1, 2, 3].map(() => script(raceToCount(dir("count"), dir(lock)), ["-A"]).ended);
    for (const { code, stderr } of await Promise.all(children)) assertEquals(code, 0, stderr);
    assertEquals(Deno.readTextFileSync(dir("count")), "60");
  });
}

Deno.test("tasks of one process get the lock one at a time, in the order of asking", async () => {
  using dir = tempDir();
  const { log, note } = journal();
  const work = IO.fn(function* (n: number) {
    yield* note(n);
    yield* IO.sleep(1);
    yield* note(n);
  });
  await Promise.all([0, 1, 2, 3].map((n) => success(File.locked(dir(n % 2 ? "./lock" : "lock"))(work(n)))));
  assertEquals(log, [0, 0, 1, 1, 2, 2, 3, 3]);
});

Deno.test("the lock is freed however the work ends, and its file is left as it was", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("lock"), "kept");
  const locked = File.locked(dir("lock"));
  assertEquals(await locked(IO.sync(() => isLocked(dir("lock")))), Either.right(true));
  assertEquals(await locked(IO.fail("no")), Either.left("no"));
  assert(await rejection(locked(IO.sync(() => JSON.parse("")))) instanceof SyntaxError);
  const { log, note } = journal();
  const cancel = start(locked(pipe(note("in"), IO.flatMap(() => IO.never))));
  await until(() => log.length > 0);
  await cancel();
  assertEquals([isLocked(dir("lock")), Deno.readTextFileSync(dir("lock"))], [false, "kept"]);
  const { message } = await failure(File.locked(dir("none/lock"))(IO.succeed(1)), "FileError");
  assertStringIncludes(message, "folder does not exist");
});

Deno.test("2,000 waiters leave other file work running, and kill -9 lets them in", async () => {
  using dir = tempDir();
  await using child = await holder(dir("lock"));
  let entered = 0;
  const enter = File.locked(dir("lock"))(IO.sync(() => entered++));
  const cancelMost = start(IO.all(Array(2_000).fill(enter)));
  const last = IO.run(enter);
  await success(File.writeText(dir("other"), "free"));
  assertEquals(await success(File.readText(dir("other"))), "free");
  await cancelMost();
  assertEquals(entered, 0);
  child.kill("SIGKILL");
  await success(last);
  assertEquals(entered, 1);
});

Deno.test("a wait that timed out leaves nothing that keeps the process alive", async () => {
  using dir = tempDir();
  await using _ = await holder(dir("lock"));
  const wait = `pipe(IO.succeed(1), File.locked(${JSON.stringify(dir("lock"))}), IO.timeout(30))`;
  const { code, stdout } = await script(`console.log((await ${wait}).left._tag)`, ["-A"]).ended;
  assertEquals([code, stdout, isLocked(dir("lock"))], [0, "TimeoutError\n", true]);
  // The sanitizers see that no descriptor or call is left here.
  await failure(pipe(IO.succeed(1), File.locked(dir("lock")), IO.timeout(30)), "TimeoutError");
});

/** How often this process has the file open, as Linux tells it. */
function descriptorsOn(path: string) {
  return [...Deno.readDirSync("/proc/self/fd")].filter(({ name }) => {
    try {
      return Deno.readLinkSync(`/proc/self/fd/${name}`) === path;
    } catch {
      return false;
    }
  }).length;
}

const onLinux = { ignore: Deno.build.os !== "linux" };

Deno.test("a waiter locks the file that is at the path, not one that was removed meanwhile", onLinux, async () => {
  using dir = tempDir();
  const old = Deno.createSync(dir("lock"));
  old.lockSync(true);
  const waiter = IO.run(File.locked(dir("lock"))(IO.sync(() => isLocked(dir("lock")))));
  await until(() => descriptorsOn(dir("lock")) === 2);
  Deno.removeSync(dir("lock"));
  old.close();
  assert(await success(waiter));
});

Deno.test("a timeout bounds the wait for the lock, and not the work", async () => {
  using dir = tempDir();
  const slow = pipe(IO.sleep(30), IO.map(() => "done"));
  for (const timeout of [0, 5]) assertEquals(await success(File.locked(dir("lock"), { timeout })(slow)), "done");

  async function assertGivesUp() {
    for (const timeout of [0, 20]) {
      const error = await failure(File.locked(dir("lock"), { timeout })(slow), "TimeoutError");
      assertEquals(error.message, `Cannot lock "${dir("lock")}": another holder did not free it within ${timeout} ms`);
    }
  }
  const cancel = start(File.locked(dir("lock"))(IO.never));
  await until(() => isLocked(dir("lock")));
  await assertGivesUp();
  const waiting = IO.run(File.locked(dir("lock"), { timeout: 60_000 })(slow));
  await cancel();
  assertEquals(await waiting, Either.right("done"));

  await using _ = await holder(dir("lock"));
  await assertGivesUp();
});
