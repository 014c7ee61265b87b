#!/usr/bin/env -S deno run
// Brings a ConfigMap to the state that we want. With no arguments it works on a fake cluster, and needs no permission.
// It touches a real one only if it is given a kubeconfig:
//
//   deno run --allow-read --allow-net --allow-run examples/reconcile.ts KUBECONFIG [NAMESPACE]

import { IO, pipe, Predicate } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";

interface ConfigMap extends Kube.KubeObject {
  data?: Record<string, string>;
}

const configMaps = Kube.kind<ConfigMap>({ version: "v1", kind: "ConfigMap", plural: "configmaps", namespaced: true });
const ref = { name: "app-settings" };
const data = { level: "info", theme: "dark" };

const converge = IO.gen(function* () {
  const found = yield* Kube.getOption(configMaps, ref);
  if (found._tag === "None") {
    yield* Kube.create(configMaps, { metadata: ref, data });
    return "created";
  }
  if (Predicate.deepEqual(data)(found.value.data)) return "unchanged";
  // The object carries its resourceVersion, so a change that came in between is a conflict, and is not overwritten.
  yield* Kube.update(configMaps, { ...found.value, data });
  return "updated";
});

const reconcile = pipe(
  converge,
  Kube.retryOnConflict(),
  // Somebody else made it first.
  IO.retry({ times: 1, while: (error) => error._tag === "KubeError" && error.reason === "AlreadyExists" }),
  IO.tap(console.log),
);

const demo = IO.gen(function* () {
  yield* reconcile;
  yield* reconcile;
  console.log("(somebody edits it)");
  yield* Kube.patch(configMaps, ref, { merge: { data: { level: "debug" } } });
  yield* reconcile;
});

await IO.main(IO.gen(function* () {
  const [path, namespace] = Deno.args;
  using kube = path === undefined ? Kube.fakeClient() : yield* Kube.fromKubeconfig({ path, namespace });
  yield* pipe(path === undefined ? demo : pipe(reconcile, IO.map(() => {})), IO.provide({ kube }));
}));
