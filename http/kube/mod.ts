/**
 * A Kubernetes client. Its operations are IOs that need `{ kube }`, and are typed by the kind that they are given.
 *
 * @module
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * // For a real cluster, use Kube.fromKubeconfig().
 * using kube = Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]);
 *
 * const found = await IO.runOrThrow(Kube.listItems(pods), { env: { kube } });
 * assertEquals(found.map(({ metadata }) => metadata?.name), ["web"]);
 * ```
 */

export type { Client, ClientOptions, Env, KubeconfigOptions } from "./client.ts";
export { controller, type ControllerOptions } from "./controller.ts";
export { deleteAllOf, type DeleteAllOptions, deleteObject as delete, type DeleteOptions } from "./delete.ts";
export { type Failure, KubeError, type StatusDetails } from "./error.ts";
export { fakeClient, type FakeOptions } from "./fake.ts";
export { get, getOption, ignoreNotFound } from "./get.ts";
export { inCluster, type InClusterOptions } from "./in_cluster.ts";
export { type Kind, kind, type KindOptions, type KubeObject, type Metadata, type Ref } from "./kind.ts";
export { fromKubeconfig } from "./kubeconfig.ts";
export { type LeaseOptions, withLease } from "./lease.ts";
export type { List, ListOptions, Selection } from "./_client/mod.ts";
export { list, listItems, pickListItems, streamItems } from "./list.ts";
export { type JsonPatchOperation, type Merge, type Patch, patch, statusPatch } from "./patch.ts";
export { watch, type WatchOptions } from "./watch.ts";
export type { WatchEvent } from "./_watch/mod.ts";
export { create, retryOnConflict, statusUpdate, update } from "./write.ts";
export type { WriteOptions } from "./_write.ts";
