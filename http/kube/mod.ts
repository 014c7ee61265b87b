/**
 * A Kubernetes client. Its operations are IOs that need `{ kube }`, and are typed by the kind that they are given.
 *
 * @module
 */

export type { Client, ClientOptions, Env } from "./client.ts";
export { deleteAllOf, type DeleteAllOptions, deleteObject as delete, type DeleteOptions } from "./delete.ts";
export { type Failure, KubeError, type StatusDetails } from "./error.ts";
export { fakeClient, type FakeOptions } from "./fake.ts";
export { get, getOption, ignoreNotFound } from "./get.ts";
export { inCluster, type InClusterOptions } from "./in_cluster.ts";
export { type Kind, kind, type KindOptions, type KubeObject, type Metadata, type Ref } from "./kind.ts";
export { fromKubeconfig, type KubeconfigOptions } from "./kubeconfig.ts";
export { type List, list, listItems, type ListOptions, pickListItems, type Selection, streamItems } from "./list.ts";
export { type JsonPatchOperation, type Merge, type Patch, patch, statusPatch } from "./patch.ts";
export { create, retryOnConflict, statusUpdate, update, type WriteOptions } from "./write.ts";
