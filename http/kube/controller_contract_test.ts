// Watches, controllers and leases, on the fake and on a real API server, if PENSTOCK_TEST_KUBECONFIG is set.

import { Either, IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { journal, until } from "../../tests/_helpers.ts";
import { type Cat, cats, configMaps, contract, leases, moons } from "../../tests/_kube.ts";

const a = { name: "a" };

for (const context of ["fake", "token"] as const) {
  const test = contract(context);

  test("a watch gives what is there, Synced, and each change, built in or custom", async ({ run, mirror, namespace }) => {
    for (const kind of [configMaps, cats] as Kube.Kind<Kube.KubeObject>[]) {
      await run(Kube.create(kind, { metadata: a }));
      await using watch = mirror(kind, { namespace });
      await until(() => watch.events.length === 2);
      const made = await run(Kube.create(kind, { metadata: { name: "b", annotations: { text: "猫\n\u2028😀" } } }));
      await run(Kube.patch(kind, a, { merge: {} }));
      await run(Kube.patch(kind, a, { merge: { metadata: { labels: { n: "dry" } } } }, { dryRun: true }));
      await run(Kube.patch(kind, a, { merge: { metadata: { labels: { n: "1" } } } }));
      await run(Kube.delete(kind, a));
      await until(() => watch.events.length === 5);
      assertEquals(watch.log(), ["Added a", "Synced", "Added b", "Modified a", "Deleted a"]);
      assertEquals([watch.events[2].object, watch.events[4].object!.metadata!.labels], [made, { n: "1" }]);
      assertEquals([watch.events[0].object!.kind, watch.errors], [kind.kind, []]);
    }
  });

  test("an object that enters or leaves a watch's selection is added or deleted", async ({ run, mirror, namespace }) => {
    await using watch = mirror(configMaps, { namespace, labelSelector: { on: "yes" } });
    await until(() => watch.events.length === 1);
    await run(Kube.create(configMaps, { metadata: { name: namespace, namespace: "default", labels: { on: "yes" } } }));
    await run(Kube.create(configMaps, { metadata: a }));
    for (const on of ["yes", "no", "never", "yes"]) {
      await run(Kube.patch(configMaps, a, { merge: { metadata: { labels: { on } } } }));
    }
    await until(() => watch.events.length === 4);
    assertEquals(watch.log(), ["Synced", "Added a", "Deleted a", "Added a"]);
    assertEquals(watch.events[2].object!.metadata!.labels, { on: "yes" });
  });

  test("an unknown kind or a bad selector ends a watch and a controller", async ({ refusal, reason, run, namespace }) => {
    const unknown = Kube.kind({ ...cats, group: "none.example.com" });
    const { log, note } = journal();
    await run(Kube.create(cats, { metadata: a, spec: { age: 1 } }));
    for (
      const io of [Stream.collect(Kube.watch(unknown)), Kube.controller(cats, note, { namespace, owns: [unknown] })]
    ) {
      assertStringIncludes((await refusal(io)).message, "no such resource");
    }
    assertEquals([await reason(Stream.collect(Kube.watch(cats, { labelSelector: "a in b" }))), log], [
      "BadRequest",
      [],
    ]);
  });

  test("a controller hears of its objects, of what they own or owned, and of their end", async ({ run, start, namespace }) => {
    const { log, note } = journal();
    const heard = async (io: IO<unknown, unknown, Kube.Env>, name: string) => {
      await run(io);
      await until(() => log.length > 0);
      assertEquals(log.splice(0), [{ namespace, name }]);
    };
    const { metadata } = await run(
      Kube.create(cats, { metadata: { name: "a", labels: { mine: "" } }, spec: { age: 1 } }),
    );
    await run(Kube.create(cats, { metadata: { name: "theirs" }, spec: { age: 1 } }));
    await using _ = start(Kube.controller(cats, note, { namespace, labelSelector: "mine", owns: [configMaps] }));
    await heard(IO.succeed(0), "a");

    const owner = { apiVersion: "test.example.com/v2", kind: "Cat", name: "a", uid: metadata!.uid! };
    const owned = (name: string, more = {}) =>
      Kube.create(configMaps, { metadata: { name, ownerReferences: [{ ...owner, ...more }] } });
    await run(IO.all([owned("x", { name: "theirs" }), owned("y", { apiVersion: "v1" }), owned("z", { kind: "Dog" })]));
    await heard(owned("bowl"), "a");
    await heard(Kube.delete(configMaps, { name: "bowl" }), "a");
    await heard(owned("toy"), "a");
    await heard(Kube.patch(configMaps, { name: "toy" }, { merge: { metadata: { ownerReferences: null } } }), "a");
    await run(Kube.deleteAllOf(configMaps, { namespace, all: true }));
    await heard(Kube.delete(cats, a), "a");
  });

  test("with when, only a change of its result or the start of a deletion counts", async ({ run, start, namespace }) => {
    const { log, note } = journal();
    await run(Kube.create(cats, { metadata: { name: "a", finalizers: ["example.com/keep"] }, spec: { age: 1 } }));
    const when = ({ spec }: Cat) => ({ age: spec.age });
    await using _ = start(Kube.controller(cats, ({ name }) => note(name), { namespace, when }));
    // Events come in order, so a new object shows that those before it have been dealt with.
    let marks = 0;
    const heardAfter = async (io: IO<unknown, unknown, Kube.Env>) => {
      await run(io);
      await run(Kube.create(cats, { metadata: { name: `mark-${++marks}` }, spec: { age: 1 } }));
      await until(() => log.includes(`mark-${marks}`));
      return log.splice(0).includes("a");
    };
    assertEquals(await heardAfter(IO.succeed(0)), true);
    assertEquals(await heardAfter(Kube.patch(cats, a, { merge: { spec: { toys: ["ball"] } } })), false);
    assertEquals(await heardAfter(Kube.patch(cats, a, { merge: { spec: { age: 2 } } })), true);
    assertEquals(await heardAfter(Kube.delete(cats, a)), true);
  });

  test("triggers go through the same queue, may end, and end the controller if they fail", async ({ run, start, kube, namespace }) => {
    await run(Kube.create(cats, { metadata: a, spec: { age: 1 } }));
    const { log, note } = journal();
    const triggers = Stream.fromIterable([a, { ...a, namespace }, { name: "absent" }]);
    await using _ = start(Kube.controller(cats, note, { namespace, triggers, concurrency: 4 }));
    await until(() => log.length === 2);
    await run(Kube.create(cats, { metadata: { name: "later" }, spec: { age: 1 } }));
    await until(() => log.length === 3);
    assertEquals(log, ["a", "absent", "later"].map((name) => ({ namespace, name })));
    const failing = Kube.controller(cats, note, { namespace, triggers: Stream.fromIO(IO.fail("gone")) });
    assertEquals(await IO.run(failing, { env: { kube } }), Either.left("gone"));
  });

  test("a kind with no namespaces can own one that has them", async ({ run, start, namespace: name }) => {
    const { log, note } = journal();
    const { metadata } = await run(Kube.create(moons, { metadata: { name }, spec: { age: 1 } }));
    await using _ = start(Kube.controller(moons, note, { fieldSelector: { "metadata.name": name }, owns: [cats] }));
    await until(() => log.length === 1);
    const ownerReferences = [{ apiVersion: moons.apiVersion, kind: "Moon", name, uid: metadata!.uid! }];
    await run(Kube.create(cats, { metadata: { name: "a", ownerReferences }, spec: { age: 1 } }));
    await until(() => log.length === 2);
    assertEquals(log, [{ name }, { name }]);
  });

  test("rivals for a Lease work one at a time, even under one identity, and leave it free", async ({ run, withLease }) => {
    let working = 0;
    const work = IO.gen(function* () {
      assertEquals(++working, 1);
      const { spec } = yield* Kube.get(leases, a);
      yield* IO.sleep(20);
      working--;
      return [spec!.holderIdentity, spec!.leaseDurationSeconds, spec!.leaseTransitions];
    });
    const led = pipe(work, withLease({ name: "a", identity: "me", duration: 5_500 }));
    assertEquals((await run(IO.all([led, led, led]))).sort(), [["me", 6, 0], ["me", 6, 1], ["me", 6, 2]]);
    const { spec } = await run(Kube.get(leases, a));
    assertEquals([spec!.holderIdentity, spec!.leaseDurationSeconds], ["", 1]);
  });

  test("a Lease that was abandoned is taken over, and one that is taken from us stops the work", async ({ run, refusal, withLease }) => {
    const spec = { holderIdentity: "gone", leaseDurationSeconds: 1, renewTime: "2999-01-01T00:00:00.000000Z" };
    await run(Kube.create(leases, { metadata: { name: "a", labels: { kept: "" } }, spec }));
    const { log, note } = journal();
    const steal = Kube.patch(leases, a, { merge: { spec: { holderIdentity: "thief" } } });
    const work = pipe(steal, IO.flatMap(() => IO.never), IO.ensuring(note("cleaned up")));
    const { reason, message } = await refusal(pipe(work, withLease({ name: "a", duration: 6_000 })));
    assert(message.includes('"thief" has taken it'), message);
    const lease = await run(Kube.get(leases, a));
    assertEquals([reason, log, lease.spec!.holderIdentity], ["LeaseLost", ["cleaned up"], "thief"]);
    assertEquals(lease.metadata!.labels, { kept: "" });
  });

  test("a Lease needs six decimals and a duration, an update makes one, and its holder makes it again", async ({ run, reason, withLease }) => {
    const made = (spec: object) => Kube.create(leases, { metadata: a, spec });
    assertEquals(await reason(made({ renewTime: new Date().toISOString() })), "BadRequest");
    assertEquals(await reason(made({ leaseDurationSeconds: 0 })), "Invalid");
    await run(Kube.update(leases, { metadata: { name: "a", resourceVersion: "1" }, spec: {} }));
    const back = pipe(Kube.get(leases, a), IO.retry({ times: 400, delay: 50 }));
    const work = pipe(Kube.delete(leases, a), IO.flatMap(() => back));
    const { spec } = await run(pipe(work, withLease({ name: "a", identity: "me", duration: 6_000 })));
    assertEquals(spec!.holderIdentity, "me");
  });
}
