// Watches and leases on a real API server, while the network or the server fails.

import { IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { journal, SEEDED, success, tempDir, until } from "../../tests/_helpers.ts";
import {
  API_SERVER_SCRIPT,
  cats,
  clientOf,
  configMaps,
  credentials,
  freshCluster,
  install,
  leases,
  on,
  TEST_KUBECONFIG,
  watchingUser,
} from "../../tests/_kube.ts";
import { spawn } from "../../tests/_process.ts";
import { relay } from "../../tests/_relay.ts";

const test = (title: string, body: () => Promise<void>) => Deno.test(title, { ignore: !TEST_KUBECONFIG }, body);

function through(proxy: { url: string }, options: Kube.ClientOptions) {
  const { watcherToken: token, ca } = credentials();
  return clientOf(proxy, options, { token }, ca);
}

async function caughtUp<T extends Kube.KubeObject>(state: Map<string, T>, listed: T[]) {
  const versions = (objects: T[]) =>
    objects.map(({ metadata }) => `${metadata!.name} ${metadata!.resourceVersion}`).sort().join();
  await until(() => versions([...state.values()]) === versions(listed));
}

test("a watcher's state equals a list after random changes, while a proxy cuts and stalls its connection", async () => {
  using cluster = await freshCluster("token");
  const { run, namespace } = cluster;
  await using proxy = relay(credentials().server);
  using kube = await through(proxy, { timeout: 1_000 });
  const selection = { namespace, labelSelector: "on=yes" };
  await using watch = on(kube).mirror(configMaps, selection);
  await until(() => watch.events.length > 0);

  const change = fc.record({
    name: fc.constantFrom(..."abcdefgh"),
    on: fc.constantFrom("yes", "yes", "no", undefined),
  });
  const changes = fc.sample(change, { ...SEEDED, numRuns: 180 });
  const moments = fc.sample(fc.nat(29), { ...SEEDED, numRuns: 6 });
  for (const [round, moment] of moments.entries()) {
    for (const [index, { name, on }] of changes.splice(0, 30).entries()) {
      if (index === moment) proxy[round % 3 === 1 ? "stall" : "cut"]();
      const apply = { metadata: { labels: { on } }, data: { n: `${round} ${index}`.padEnd(20_000) } };
      await run<unknown>(
        on
          ? Kube.patch(configMaps, { name }, { apply, fieldManager: "test" })
          : Kube.ignoreNotFound(Kube.delete(configMaps, { name })),
      );
    }
    await caughtUp(watch.state, await run(Kube.listItems(configMaps, selection)));
  }
  const tags = new Set(watch.errors.map(({ _tag }) => _tag));
  assert(tags.has("NetworkError") && tags.has("TimeoutError"), [...tags].join());
  assertEquals(watch.log().filter((event) => event === "Synced").length, 1);
  await watch.stop();
  kube[Symbol.dispose]();
  await until(() => proxy.open === 0);
});

test("watches that are not read hold up no other request", async () => {
  using cluster = await freshCluster("token");
  const { run, start, namespace } = cluster;
  const { log, note } = journal();
  const stuck = pipe(
    Kube.watch(configMaps, { namespace }),
    Stream.forEach(({ type }) => type === "Synced" ? note(type) : pipe(note(type), IO.flatMap(() => IO.never))),
  );
  await using _ = start(IO.all([stuck, stuck, stuck]));
  await until(() => log.length === 3);
  const data = { text: "x".repeat(500_000) };
  for (let count = 0; count < 12; count++) {
    await run(Kube.create(configMaps, { metadata: { name: `o${count}` }, data }));
  }
  assertEquals((await run(Kube.listItems(configMaps, { namespace }))).length, 12);
});

test("without rights a watch, a controller and a lease fail at once", async () => {
  using kube = await success(Kube.fromKubeconfig({ path: TEST_KUBECONFIG, context: "nobody" }));
  for (
    const io of [
      Stream.collect(Kube.watch(configMaps)),
      Kube.controller(configMaps, () => IO.never),
      Kube.withLease({ name: "a" })(IO.never),
    ]
  ) assertEquals(await on(kube).reason(io), "Forbidden");
});

test("a leader outlives a dead connection, and one that is cut off stops before its rival starts", async () => {
  using cluster = await freshCluster("token");
  await using proxy = relay(credentials().server);
  using kube = await through(proxy, { namespace: cluster.namespace });
  const { log, note } = journal();
  const lead = (name: string) =>
    pipe(
      note(`${name} leads`),
      IO.flatMap(() => IO.never),
      IO.ensuring(note(`${name} stops`)),
      Kube.withLease({ name: "a", duration: 12_000, onError() {} }),
    );
  const lost = on(kube).reason(lead("first"));
  await until(() => log.length > 0);
  proxy.stall();
  await using _ = cluster.start(lead("second"));
  const renewTime = async () => (await cluster.run(Kube.get(leases, { name: "a" }))).spec!.renewTime;
  const before = await renewTime();
  await until(() => IO.sleep(200).then(async () => await renewTime() !== before));
  assertEquals(log, ["first leads"]);
  proxy.isDeaf = true;
  proxy.stall();
  assertEquals(await lost, "LeaseLost");
  await until(() => log.length === 3);
  assertEquals(log, ["first leads", "first stops", "second leads"]);
});

Deno.test("watches catch up after the server is frozen, and after it is killed and started again", {
  ignore: !API_SERVER_SCRIPT,
}, async () => {
  using dir = tempDir();
  const script = (command: string) => spawn("bash", [API_SERVER_SCRIPT!, command, dir.path]).ended;
  await using _ = { [Symbol.asyncDispose]: async () => void await script("stop") };
  // On a busy machine the script may give up on a server that is still starting.
  if ((await script("start")).code !== 0) assertEquals((await script("start")).stderr, "");
  using kube = await success(Kube.fromKubeconfig({ path: dir("kubeconfig") }));
  await install(kube, cats);
  using impatient = await watchingUser(kube, dir("kubeconfig"), { timeout: 2_000 });
  const run = (io: IO<unknown, unknown, Kube.Env>) => on(kube).run(pipe(io, IO.retry({ times: 450, delay: 200 })));
  const make = (name: string) => run(Kube.create(cats, { metadata: { name }, spec: { age: 1 } }));
  for (const name of ["kept", "changed", "gone"]) await make(name);
  await using watch = on(impatient).mirror(cats);
  await until(() => watch.events.length === 4);

  const pid = Number(Deno.readTextFileSync(dir("kube-apiserver.pid")));
  Deno.kill(pid, "SIGSTOP");
  await until(() => watch.errors.some(({ _tag }) => _tag === "TimeoutError"));
  Deno.kill(pid, "SIGCONT");
  await make("thawed");
  await until(() => watch.state.has("thawed"));

  assertEquals((await script("restart")).stderr, "");
  await run(Kube.patch(cats, { name: "changed" }, { merge: { spec: { age: 2 } } }));
  await run(Kube.delete(cats, { name: "gone" }));
  await make("new");
  await until(() => watch.events.length === 8);
  assertEquals(watch.log().slice(4).sort(), ["Added new", "Added thawed", "Deleted gone", "Modified changed"]);
  assert(watch.errors.some(({ _tag }) => _tag === "NetworkError"));

  // A server that has just started refuses a user whose rights come from RBAC, until it has read its roles.
  const { log, note } = journal();
  const controller = Kube.controller(cats, ({ name }) => note(name), { onError() {} });
  using patient = await watchingUser(kube, dir("kubeconfig"));
  await using _controller = on(patient).start(
    Kube.withLease({ name: "lead", duration: 120_000, onError() {} })(controller),
  );
  for (const name of ["first", "second"]) {
    await until(() => log.length > 0);
    assertEquals((await script("restart")).stderr, "");
    await make(name);
    await until(() => log.includes(name));
  }
});
