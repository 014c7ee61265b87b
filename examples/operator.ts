#!/usr/bin/env -S deno run
// An operator. Each Site gets a ConfigMap with its page, a status that says so, and a finalizer that takes the page down.
// With no arguments it plays a short story on a fake cluster, and needs no permission. Given a kubeconfig, it installs
// the Site kind there and runs until it is stopped. Start several: one leads, and the others stand by.
//
//   deno run --allow-read --allow-net --allow-run examples/operator.ts KUBECONFIG [NAMESPACE] [LEASE_MS]

import { IO, pipe, Predicate } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";

export interface Site extends Kube.KubeObject {
  spec: { title: string };
  status?: { phase: "Ready" | "NameTaken"; observedGeneration?: number };
}

interface ConfigMap extends Kube.KubeObject {
  data?: Record<string, string>;
}

export const sites = Kube.kind<Site>({
  group: "example.com",
  version: "v1",
  kind: "Site",
  plural: "sites",
  namespaced: true,
});
const configMaps = Kube.kind<ConfigMap>({ version: "v1", kind: "ConfigMap", plural: "configmaps", namespaced: true });
const FINALIZER = "example.com/take-down";

/** It is told only which Site to look at, so it does the right thing whatever happened, and however often it is called. */
const reconcile = IO.fn(function* (ref: Kube.Ref) {
  const found = yield* Kube.getOption(sites, ref);
  if (found._tag === "None") return;
  let site = found.value;
  const { deletionTimestamp, finalizers = [] } = site.metadata!;

  if (deletionTimestamp) {
    if (!finalizers.includes(FINALIZER)) return;
    yield* takeDown(site);
    yield* withFinalizers(site, finalizers.filter((each) => each !== FINALIZER));
    return;
  }
  // The finalizer comes first, so that nothing is made that would not be taken down.
  if (!finalizers.includes(FINALIZER)) site = yield* withFinalizers(site, [...finalizers, FINALIZER]);
  const status = { phase: yield* publish(site), observedGeneration: site.metadata!.generation };
  // Every write is a change, and so another reconcile. Writing only what differs lets that come to rest.
  if (!Predicate.deepEqual(status)(site.status)) yield* Kube.statusUpdate(sites, { ...site, status });
  // A ConfigMap that is not ours sends us no change when it goes.
  if (status.phase === "NameTaken") return { after: 30_000 };
});

function withFinalizers(site: Site, finalizers: string[]) {
  return Kube.update(sites, { ...site, metadata: { ...site.metadata, finalizers } });
}

const publish = IO.fn(function* (site: Site) {
  const { name, namespace, uid } = site.metadata!;
  const data = { "index.txt": `Welcome to ${site.spec.title}` };
  const found = yield* Kube.getOption(configMaps, { name, namespace });
  if (found._tag === "None") {
    const owner = { apiVersion: sites.apiVersion, kind: sites.kind, name: name!, uid: uid!, controller: true };
    yield* Kube.create(configMaps, { metadata: { name, namespace, ownerReferences: [owner] }, data });
    console.log(`published ${name}`);
  } else if (!owns(site, found.value)) {
    return "NameTaken" as const;
  } else if (!Predicate.deepEqual(data)(found.value.data)) {
    yield* Kube.update(configMaps, { ...found.value, data });
    console.log(`updated ${name}`);
  }
  return "Ready" as const;
});

/** A cluster would delete the ConfigMap by itself, later. This is the place for what it cannot, such as a DNS record. */
const takeDown = IO.fn(function* (site: Site) {
  const found = yield* Kube.getOption(configMaps, site.metadata!);
  if (found._tag === "None" || !owns(site, found.value)) return;
  const { metadata } = found.value;
  yield* Kube.ignoreNotFound(Kube.delete(configMaps, metadata!, { preconditions: { uid: metadata!.uid } }));
  console.log(`took down ${metadata!.name}`);
});

function owns(site: Site, { metadata }: ConfigMap) {
  return metadata?.ownerReferences?.some(({ uid }: { uid: string }) => uid === site.metadata!.uid);
}

/** With no namespace it looks after them all. */
export function operator(namespace?: string, duration?: number) {
  const options = { namespace, owns: [configMaps], concurrency: 4 };
  return pipe(
    IO.sync(() => console.log("leading")),
    IO.flatMap(() => Kube.controller(sites, (ref) => pipe(reconcile(ref), Kube.retryOnConflict()), options)),
    IO.ensuring(IO.sync(() => console.log("stopped"))),
    Kube.withLease({ name: "site-operator", duration }),
  );
}

const install = IO.gen(function* () {
  const definitions = Kube.kind({
    group: "apiextensions.k8s.io",
    version: "v1",
    kind: "CustomResourceDefinition",
    plural: "customresourcedefinitions",
    namespaced: false,
  });
  const { group, version, kind, plural } = sites;
  const properties = {
    spec: { type: "object", required: ["title"], properties: { title: { type: "string" } } },
    status: { type: "object", properties: { phase: { type: "string" }, observedGeneration: { type: "integer" } } },
  };
  const schema = { openAPIV3Schema: { type: "object", required: ["spec"], properties } };
  const versions = [{ name: version, served: true, storage: true, schema, subresources: { status: {} } }];
  const spec = { group, scope: "Namespaced", names: { kind, plural }, versions };
  const applied = Kube.patch(definitions, { name: `${plural}.${group}` }, {
    apply: { spec },
    fieldManager: "operator",
  });
  // Another replica may be making it too, and a new kind is served only after a moment.
  yield* pipe(applied, IO.retry({ times: 1 }));
  const isNotYetServed = (error: Kube.Failure) => error._tag === "KubeError" && error.reason === "NotFound";
  yield* pipe(Kube.list(sites, { limit: 1 }), IO.retry({ times: 60, delay: 250, while: isNotYetServed }));
});

/** Waits until the objects of a kind pass a test. */
function until<T extends Kube.KubeObject>(kind: Kube.Kind<T>, test: (objects: T[]) => boolean) {
  return pipe(
    Kube.watch(kind),
    Stream.mapIO(() => Kube.listItems(kind)),
    Stream.filter(test),
    Stream.take(1),
    Stream.collect,
  );
}

const story = IO.gen(function* () {
  const ref = { name: "shop" };
  const says = (text: string) => until(configMaps, ([page]) => page?.data?.["index.txt"] === text);
  yield* Kube.create(sites, { metadata: ref, spec: { title: "the shop" } });
  yield* until(sites, ([site]) => site?.status?.phase === "Ready");
  console.log("(somebody renames the site)");
  yield* Kube.patch(sites, ref, { merge: { spec: { title: "the new shop" } } });
  yield* says("Welcome to the new shop");
  console.log("(somebody deletes its page)");
  yield* Kube.delete(configMaps, ref);
  yield* says("Welcome to the new shop");
  console.log("(somebody deletes the site)");
  yield* Kube.delete(sites, ref);
  yield* until(sites, (all) => all.length === 0);
});

if (import.meta.main) {
  await IO.main(IO.gen(function* () {
    const [path, namespace, duration = "15000"] = Deno.args;
    using kube = path === undefined ? Kube.fakeClient() : yield* Kube.fromKubeconfig({ path, namespace });
    const work = path === undefined
      ? pipe(story, IO.alongside(operator()))
      : pipe(install, IO.flatMap(() => operator(namespace, Number(duration))));
    yield* pipe(work, IO.provide({ kube }));
  }));
}
