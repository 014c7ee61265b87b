// The timing of controllers and leases, on the fake and under FakeTime.

import { IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { assert, assertEquals, assertInstanceOf, assertStringIncludes } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { stub } from "@std/testing/mock";
import { journal, rejection } from "../../tests/_helpers.ts";
import { configMaps, leases, on } from "../../tests/_kube.ts";
import type { Cluster } from "./_client/cluster.ts";

function fake(...names: string[]) {
  const time = new FakeTime(0);
  const kube = Kube.fakeClient(names.map((name) => ({ apiVersion: "v1", kind: "ConfigMap", metadata: { name } })));
  const client = on(kube);
  let count = 0;
  return {
    ...client,
    kube,
    time,
    touch: (name: string) => client.run(Kube.patch(configMaps, { name }, { merge: { data: { n: `${++count}` } } })),
    /** Holds up the next requests, each for its own time. */
    delay(...waits: number[]) {
      const open = (kube as Cluster).channelFor.bind(kube);
      (kube as Cluster).channelFor = (kind) => pipe(IO.sleep(waits.shift() ?? 0), IO.flatMap(() => open(kind)!));
    },
    [Symbol.dispose]() {
      using _ = time;
      assert(!time.next(), "A timer was left");
    },
  };
}

Deno.test("a burst of changes is one more call, never at once with the first, and concurrency is kept to", async () => {
  using cluster = fake("a", "b", "c");
  const { time, start, touch } = cluster;
  const calls: string[] = [];
  const reconcile = IO.fn(function* ({ name }: Kube.Ref) {
    calls.push(`${name} ${time.now}`);
    yield* IO.sleep(name === "a" ? 300 : 100);
  });
  await using _ = start(Kube.controller(configMaps, reconcile, { concurrency: 2 }));
  await time.runMicrotasks();
  for (let count = 0; count < 20; count++) for (const name of ["a", "c"]) await touch(name);
  await time.tickAsync(10_000);
  assertEquals(calls, ["a 0", "b 0", "c 100", "a 300"]);
});

Deno.test("a failure is reported and tried again with a backoff, which a change cuts short and a success resets", async () => {
  using cluster = fake("a", "b");
  const { time, start, touch } = cluster;
  using _random = stub(Math, "random", () => 0);
  const [calls, reports]: unknown[][] = [[], []];
  let isBroken = true;
  const reconcile = ({ name }: Kube.Ref) => {
    calls.push(name === "a" ? time.now : name);
    return name === "a" && isBroken ? IO.fail("no") : IO.succeed(0);
  };
  await using _ = start(Kube.controller(configMaps, reconcile, { onError: (...given) => reports.push(given) }));
  await time.tickAsync(1_000);
  assertEquals(calls.splice(0), [0, "b", 100, 300, 700]);
  assertEquals(reports, Array(4).fill(["no", { namespace: "default", name: "a" }]));
  isBroken = false;
  await touch("a");
  await time.tickAsync(9_000);
  isBroken = true;
  await touch("a");
  await time.tickAsync(150);
  assertEquals(calls, [1_000, 10_000, 10_100]);
});

Deno.test("by default a failure is printed with its object, and a defect ends the controller", async () => {
  using cluster = fake("a");
  using printed = stub(console, "error");
  const failures = [new Error("no luck", { cause: "no disk" }), { _tag: "Busy", queue: 7 }];
  const reconcile = () => failures.length > 0 ? IO.fail(failures.shift()) : IO.succeed({ after: "5s" });
  const ended = rejection(IO.run(Kube.controller(configMaps, reconcile), { env: cluster }));
  await cluster.time.tickAsync(1_000);
  assertInstanceOf(await ended, TypeError);
  const [first, second] = printed.calls.map(({ args }) => `${args[1]}`);
  assertStringIncludes(first, 'ConfigMap "a" in "default", and will try again: no luck\n  caused by: no disk');
  assertStringIncludes(second, 'will try again: { _tag: "Busy", queue: 7 }');
});

Deno.test("after calls again, as the latest reconcile asked, and resync calls for all that exist", async () => {
  using cluster = fake("a", "b");
  const { time, start, touch, run } = cluster;
  const calls: string[] = [];
  const afters = [1_000, 1_000, -5];
  const reconcile = ({ name }: Kube.Ref) =>
    IO.sync(() => {
      calls.push(`${name} ${time.now}`);
      return { after: name === "a" ? afters.shift() : undefined };
    });
  await using _ = start(Kube.controller(configMaps, reconcile, { resync: 5_000 }));
  await time.tickAsync(500);
  await touch("a");
  await time.tickAsync(5_000);
  await run(Kube.delete(configMaps, { name: "b" }));
  await time.tickAsync(5_000);
  assertEquals(calls, ["a 0", "b 0", "a 500", "a 1500", "a 1500", "a 5000", "b 5000", "b 5500", "a 10000"]);
});

Deno.test("stopping cancels the reconciles, and the Lease is held until they have cleaned up", async () => {
  using cluster = fake("a", "b", "c");
  const { time, start } = cluster;
  const { log, note } = journal();
  const reconcile = ({ name }: Kube.Ref) =>
    pipe(IO.never, IO.ensuring(pipe(IO.sleep(60_000), IO.flatMap(() => note(`${name} cleaned up`)))));
  const lead = Kube.withLease({ name: "lease" });
  const first = start(lead(Kube.controller(configMaps, reconcile, { concurrency: 2 })));
  await using _ = start(lead(pipe(note("second leads"), IO.flatMap(() => IO.never))));
  await time.tickAsync(3_600_000);
  const stopped = first.stop();
  await time.tickAsync(59_999);
  assertEquals(log, []);
  await time.tickAsync(2_500);
  await stopped;
  assertEquals(log, ["a cleaned up", "b cleaned up", "second leads"]);
});

Deno.test("a rival's Lease expires by its own duration, counted from when it was last seen to change", async () => {
  using cluster = fake();
  const { time, run } = cluster;
  const renewed = (second: number) => ({
    metadata: { name: "a" },
    spec: { holderIdentity: "go", leaseDurationSeconds: 40, renewTime: `1960-01-01T00:00:0${second}.000000Z` },
  });
  using _random = stub(Math, "random", () => 0);
  await run(Kube.create(leases, renewed(0)));
  const ledAt = run(pipe(IO.sync(() => time.now), Kube.withLease({ name: "a" })));
  await time.tickAsync(29_000);
  await run(Kube.update(leases, renewed(1)));
  await time.tickAsync(10_000);
  // Its holder has not noticed this yet.
  await run(Kube.delete(leases, { name: "a" }));
  await time.tickAsync(100_000);
  assertEquals(await ledAt, 70_000);
});

Deno.test("work whose Lease cannot be renewed is cancelled after two thirds of the duration", async () => {
  using cluster = fake();
  const { time, kube, refusal } = cluster;
  const errors: Kube.Failure[] = [];
  let stoppedAt;
  const work = pipe(IO.never, IO.ensuring(IO.sync(() => stoppedAt = time.now)));
  const lost = refusal(pipe(work, Kube.withLease({ name: "a", onError: (error) => errors.push(error) })));
  await time.tickAsync(5_000);
  kube[Symbol.dispose]();
  await time.tickAsync(60_000);
  const { reason, cause } = await lost;
  assertEquals([reason, stoppedAt, errors.length, cause], ["LeaseLost", 14_000, 4, errors[3]]);
});

Deno.test("a Lease is given up when the work fails, and is left alone by one that only waited", async () => {
  using cluster = fake();
  const { time, run, start } = cluster;
  const holder = async () => (await run(Kube.get(leases, { name: "a" }))).spec!.holderIdentity;
  const work = pipe(IO.sleep(10_000), IO.flatMap(() => IO.fail("no")));
  const failed = run(IO.either(pipe(work, Kube.withLease({ name: "a", identity: "first" }))));
  const waiter = start(pipe(IO.never, Kube.withLease({ name: "a" })));
  await time.tickAsync(5_000);
  await waiter.stop();
  assertEquals(await holder(), "first");
  await time.tickAsync(5_000);
  assertEquals<unknown>([await failed, await holder()], [await IO.fail("no"), ""]);
});

Deno.test("a renewal that hangs is tried again at once, so that a slow new connection is still in time", async () => {
  using cluster = fake();
  const { time, run, delay } = cluster;
  const errors: string[] = [];
  const led = run(pipe(IO.sleep(30_000), Kube.withLease({ name: "a", onError: ({ _tag }) => errors.push(_tag) })));
  await time.tickAsync(1_000);
  delay(60_000, 1_400, 1_400);
  await time.tickAsync(60_000);
  await led;
  assertEquals(errors, ["TimeoutError"]);
});

Deno.test("a Lease that is granted too late to rely on is reported, and written again before the work starts", async () => {
  using cluster = fake();
  const { time, run, delay } = cluster;
  using _random = stub(Math, "random", () => 0);
  const errors: string[] = [];
  delay(0, 6_000);
  const lead = Kube.withLease({ name: "a", onError: ({ message }) => errors.push(message) });
  const ledAt = run(lead(IO.sync(() => time.now)));
  await time.tickAsync(60_000);
  assertEquals([await ledAt, errors], [8_000, ['Cannot update Lease "a": the server did not answer within 5000 ms']]);
});
