import { Either, IO } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import type { Comparison, Contender } from "./_comparison.ts";
import { timed } from "./_measure.ts";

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

async function fill(): Promise<string> {
  using kube = await real();
  const prefix = `bench-${Date.now()}`;
  const filling = IO.fn(function* (count: number) {
    yield* Kube.create(namespaces, { metadata: { name: `${prefix}-${count}` } });
    yield* IO.forEach(objects(count, `${prefix}-${count}`), (object) => Kube.create(configMaps, object), {
      concurrency: 32,
    });
  });
  Either.getOrThrow(await IO.run(IO.forEach([1_000, 10_000], filling), { env: { kube } }));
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

export const comparisons: Comparison[] = [
  comparison("the fake", fake, () => "a"),
  ...path ? [comparison("a real API server", real, fill)] : [],
];
