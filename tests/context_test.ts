// Work keeps the async context that it was started in, whoever wakes it.

import { Fn, IO, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { AsyncLocalStorage } from "node:async_hooks";
import { rejection, success } from "./_helpers.ts";

const storage = new AsyncLocalStorage<string>();
const user = IO.sync(() => storage.getStore());
const runAs = <E, A>(name: string, io: IO<E, A>, options?: IO.RunOptions) =>
  storage.run(name, () => IO.run(io, options));
const afterSleep = pipe(IO.sleep(1), IO.flatMap(() => user));
const NAMES = ["A", "B", "C"];

Deno.test("runs that wait for one permit, or for one transaction, each go on as themselves", async () => {
  const lock = IO.semaphore(1);
  assertEquals(await Promise.all(NAMES.map((name) => success(runAs(name, lock(afterSleep))))), NAMES);
  const seen = Sql.withConnection(Sql.sqlite(":memory:"), (db) => {
    const work = pipe(Sql.transaction(afterSleep), IO.provide({ db }));
    return IO.promise(() => Promise.all(NAMES.map((name) => success(runAs(name, work)))));
  });
  assertEquals(await success(seen), NAMES);
});

Deno.test("cleanup runs in its own context, whoever aborted, and so does what follows a callback", async () => {
  const seen: unknown[] = [];
  const note = () => seen.push(storage.getStore());
  const controller = new AbortController();
  let wake!: () => void;
  const woken = IO.callback((resume) => void (wake = () => resume(IO.sync(() => void note()))));
  const work = pipe(woken, IO.flatMap(() => IO.callback(() => note)), IO.onExit(note));
  const ended = rejection(runAs("own", work, { signal: controller.signal }));
  storage.run("waker", wake);
  await IO.sleep(1);
  storage.run("aborter", () => controller.abort());
  await ended;
  assertEquals(seen, ["own", "own", "own"]);
});

Deno.test("a run that is started inside a step has the context of that call", async () => {
  const inner = IO.promise(() => success(runAs("inner", IO.all([user, afterSleep]))));
  assertEquals(await success(runAs("outer", IO.all([inner, user]))), [["inner", "inner"], "outer"]);
});

Deno.test("a run keeps its context across a pause for fairness, and across a fake timer", async () => {
  const busy = IO.suspend(() => {
    const end = performance.now() + 40;
    const spin: IO<never, unknown> = IO.suspend(() => performance.now() < end ? spin : user);
    return spin;
  });
  assertEquals(await Promise.all(NAMES.map((name) => success(runAs(name, busy)))), NAMES);
  using time = new FakeTime();
  const slept = runAs("own", afterSleep);
  storage.run("test", () => time.tick(1));
  assertEquals(await success(slept), "own");
});

Deno.test("a stream that outside code reads stays in the context in which the reading began", async () => {
  const users = pipe(Stream.fromIterable([1, 2]), Stream.mapIO(() => user));
  const reader = storage.run("own", () => Stream.toReadable(users)).getReader();
  for (const name of ["A", "B"]) assertEquals((await storage.run(name, () => reader.read())).value, "own");
  await reader.cancel();
});

Deno.test("a debounced or throttled call runs in the context of the call whose arguments it has", async () => {
  for (const limit of [Fn.debounce, Fn.throttle]) {
    const seen: string[] = [];
    using limited = limit((name: string) => seen.push(`${name} as ${storage.getStore()}`), 5, { leading: false });
    const call = (name: string) => storage.run(name, () => limited(name));
    await Promise.all([call("A"), call("B")]);
    call("C");
    await storage.run("flusher", limited.flush);
    assertEquals(seen.filter((line) => line !== "A as A"), ["B as B", "C as C"]);
  }
});
