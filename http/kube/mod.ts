/**
 * A Kubernetes client. Its operations are IOs that need `{ kube }`, and are typed by the kind that they are given.
 *
 * @module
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
