import { Either, IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory, timed } from "./_measure.ts";

/** It is imported by this name, unchecked, since its types would replace Deno's for Node in the whole check. */
const INFORMER = "@kubernetes/client-node";
const path = Deno.env.get("PENSTOCK_TEST_KUBECONFIG");
const configMaps = Kube.kind({ version: "v1", kind: "ConfigMap", plural: "configmaps", namespaced: true });
const namespaces = Kube.kind({ version: "v1", kind: "Namespace", plural: "namespaces", namespaced: false });

function objects(count: number, namespace: string) {
  return Array.from(
    { length: count },
    (_, index) => ({
      apiVersion: "v1",
      kind: "ConfigMap",
      metadata: { name: `o${index}`, namespace },
      data: { index: `${index}` },
    }),
  );
}

function listing(count: number, connect: (count: number, namespace: string) => Promise<Kube.Client>): Contender {
  return async (prefix) => {
    const namespace = `${prefix}-${count}`;
    using kube = await connect(count, namespace);
    const list = async () =>
      Either.getOrThrow(await IO.run(Kube.listItems(configMaps, { namespace }), { env: { kube } })).length / count;
    return await timed("ms", list)(prefix);
  };
}

const fake = (count: number, namespace: string) => Promise.resolve(Kube.fakeClient(objects(count, namespace)));
const real = async () => Either.getOrThrow(await Kube.fromKubeconfig({ path: path! }));

/** The namespaces are filled once for all comparisons. */
let filled: Promise<string> | undefined;
const fill = () => filled ??= fillAfresh();

async function fillAfresh(): Promise<string> {
  using kube = await real();
  const prefix = `bench-${Date.now()}`;
  const filling = IO.fn(function* (count: number) {
    yield* Kube.create(namespaces, { metadata: { name: `${prefix}-${count}` } });
    yield* IO.forEach(objects(count, `${prefix}-${count}`), (object) => Kube.create(configMaps, object), {
      concurrency: 32,
    });
  });
  Either.getOrThrow(await IO.run(IO.forEach([100, 1_000, 10_000], filling), { env: { kube } }));
  return prefix;
}

function comparison(where: string, connect: typeof fake, fixture: () => string | Promise<string>): Comparison {
  return {
    title: `\`Kube.listItems\` from ${where}`,
    unit: "ms",
    fixture,
    contenders: { "10,000 objects": listing(10_000, connect), "1,000": listing(1_000, connect) },
    goals: [{ of: ["1,000"], atMost: 13 }],
    rounds: 3,
  };
}

/** Connects, and fills a Map until the watch is synced. The informer keeps every object too. */
function ourSync(count: number) {
  return async (prefix: string) => {
    using kube = await real();
    const cache = new Map<string, Kube.KubeObject>();
    const synced = pipe(
      Kube.watch(configMaps, { namespace: `${prefix}-${count}` }),
      Stream.takeWhile(({ type }) => type !== "Synced"),
      Stream.forEach(({ object }) => void cache.set(object!.metadata!.name!, object!)),
    );
    Either.getOrThrow(await IO.run(synced, { env: { kube } }));
    return cache.size / count;
  };
}

async function theirSync(prefix: string) {
  const { CoreV1Api, KubeConfig, makeInformer } = await import(INFORMER);
  const config = new KubeConfig();
  config.loadFromFile(path!);
  const namespace = `${prefix}-10000`;
  const list = () => config.makeApiClient(CoreV1Api).listNamespacedConfigMap({ namespace });
  const informer = makeInformer(config, `/api/v1/namespaces/${namespace}/configmaps`, list);
  let added = 0;
  // Its `start` also waits for the watch to open, which ours is not timed for.
  const synced = Promise.withResolvers<void>();
  informer.on("add", () => ++added === 10_000 && synced.resolve());
  informer.on("error", () => {});
  informer.start().then(() => informer.stop(), synced.reject);
  await synced.promise;
  return informer.list().length / 10_000;
}

/** How much the heap grows between the 10,000th and the 100,000th event on 100 objects. */
function growth(connect: typeof fake): Contender {
  return async (prefix) => {
    setFlagsFromString("--expose-gc");
    const collectGarbage: () => void = runInNewContext("gc");
    const namespace = `${prefix}-100`;
    using kube = await connect(100, namespace);
    const heaps: number[] = [];
    let seen = 0;
    const change = (n: number) =>
      Kube.patch(configMaps, { namespace, name: `o${n % 100}` }, { merge: { data: { n: `${n}` } } });
    const writer = IO.fn(function* (first: number) {
      for (let n = first;; n += 10) yield* change(n);
    });
    const counted = pipe(
      Kube.watch(configMaps, { namespace }),
      Stream.take(100_000),
      Stream.forEach(() => {
        if (++seen !== 10_000 && seen !== 100_000) return;
        collectGarbage();
        heaps.push(Deno.memoryUsage().heapUsed);
      }),
      IO.alongside(IO.forEach(Array(10).keys(), writer, { concurrency: 10 })),
    );
    Either.getOrThrow(await IO.run(counted, { env: { kube } }));
    return { value: (heaps[1]! - heaps[0]!) / 1e6, result: seen };
  };
}

function flatness(where: string, connect: typeof fake, fixture: () => string | Promise<string>): Comparison {
  return {
    title: `\`Kube.watch\` on ${where}: heap growth from 10,000 to 100,000 events`,
    unit: "MB",
    fixture,
    contenders: { Penstock: growth(connect) },
    goals: [{ atMost: 2 }],
    rounds: 1,
  };
}

const syncing: Comparison[] = [{
  title: "`Kube.watch`: time to sync 10,000 objects",
  unit: "ms",
  fixture: fill,
  contenders: {
    "Penstock": timed("ms", ourSync(10_000)),
    [INFORMER]: timed("ms", theirSync),
    "Penstock, 1,000": timed("ms", ourSync(1_000)),
  },
  goals: [{ of: [INFORMER], atMost: 1 }, { of: ["Penstock, 1,000"], atMost: 13 }],
  rounds: 3,
}, {
  title: "`Kube.watch`: peak memory to sync 10,000 objects",
  unit: "MB",
  fixture: fill,
  contenders: { Penstock: peakMemory(ourSync(10_000)), [INFORMER]: peakMemory(theirSync) },
  goals: [{ of: [INFORMER], atMost: 1 }],
  rounds: 3,
}];

export const comparisons: Comparison[] = [
  comparison("the fake", fake, () => "a"),
  flatness("the fake", fake, () => "a"),
  ...path ? [comparison("a real API server", real, fill), ...syncing, flatness("a real API server", real, fill)] : [],
];
