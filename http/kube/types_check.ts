// deno-lint-ignore-file penstock/no-floating-io -- These lines are checked, and never run.
import { IO, type Option } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import type { Stream } from "@penstock/fp/io/stream";
import type { Deployment } from "kubernetes-types/apps/v1.d.ts";
import type { ConfigMap } from "kubernetes-types/core/v1.d.ts";
import type { ObjectMeta } from "kubernetes-types/meta/v1.d.ts";
import { typeOf } from "../../tests/_exact.ts";

const deployments = Kube.kind<Deployment>({
  group: "apps",
  version: "v1",
  kind: "Deployment",
  plural: "deployments",
  namespaced: true,
});
declare const web: Deployment;
declare const settings: ConfigMap;

typeOf(Kube.getOption(deployments, web.metadata!)).is<IO<Kube.Failure, Option<Deployment>, Kube.Env>>();
typeOf(Kube.listItems(deployments)).is<IO<Kube.Failure, Deployment[], Kube.Env>>();
typeOf(Kube.pickListItems(Kube.list(deployments))).is<IO<Kube.Failure, Deployment[], Kube.Env>>();
typeOf(Kube.update(deployments, web)).is<IO<Kube.Failure, Deployment, Kube.Env>>();
Kube.patch(deployments, { name: "web" }, { merge: { spec: { replicas: 2, paused: null } } });
Kube.fakeClient([web, settings, { apiVersion: "v1", kind: "Pod", spec: {} }]);

// A program's own idea of an owner fits, and one with none can still name an owner.
Kube.kind<{ metadata: { ownerReferences?: readonly { kind: string; name: string }[] } }>(deployments);
Kube.kind<{ metadata: { ownerReferences?: unknown[] } }>(deployments);
Kube.create(Kube.kind(deployments), { metadata: { ownerReferences: [{ uid: "1" }] } });
({} as Kube.Metadata) satisfies ObjectMeta;

declare const query: IO<RangeError, number, { db: string }>;
typeOf(Kube.watch(deployments)).is<Stream<Kube.Failure, Kube.WatchEvent<Deployment>, Kube.Env>>();
typeOf(Kube.withLease({ name: "a" })(query)).is<IO<RangeError | Kube.Failure, number, { db: string } & Kube.Env>>();
typeOf(Kube.controller(deployments, () => query, {
  onError: (error) => typeOf(error).is<RangeError | Kube.Failure>(),
})).is<IO<Kube.Failure, never, Kube.Env & { db: string }>>();

// @ts-expect-error It is another kind's object.
Kube.create(deployments, settings);
// @ts-expect-error The field is a number.
Kube.patch(deployments, { name: "web" }, { merge: { spec: { replicas: "2" } } });
// @ts-expect-error An apply needs its manager.
Kube.patch(deployments, { name: "web" }, { apply: {} });
// @ts-expect-error It needs a client.
IO.run(Kube.list(deployments));
