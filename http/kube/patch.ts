import type { IO } from "../../io/mod.ts";
import { type Action, checkOptions, onObject, typed } from "./_client/mod.ts";
import { write, type WriteOptions } from "./_write.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { Kind, KubeObject, Ref } from "./kind.ts";

/** Any part of a `T`, in which `null` removes a field. */
export type Merge<T> = T extends readonly (infer Item)[] ? readonly Merge<Item>[]
  : T extends object ? { readonly [K in keyof T]?: Merge<T[K]> | null }
  : T;

/** One step of a JSON patch, as RFC 6902 has it. */
export type JsonPatchOperation =
  | { readonly op: "add" | "replace" | "test"; readonly path: string; readonly value: unknown }
  | { readonly op: "remove"; readonly path: string }
  | { readonly op: "move" | "copy"; readonly path: string; readonly from: string };

/**
 * A change, in one of four forms. `merge` replaces a list whole. `strategic` merges lists by their keys, and is only for
 * built-in kinds. `apply` states all the fields that its manager wants, makes the object if need be, and with `force`
 * takes over those of other managers.
 */
export type Patch<T> =
  | { readonly merge: Merge<T> }
  | { readonly json: readonly JsonPatchOperation[] }
  | { readonly strategic: Merge<T> | Readonly<Record<string, unknown>> }
  | { readonly apply: Merge<T>; readonly fieldManager: string; readonly force?: boolean | undefined };

const TYPES = {
  merge: "application/merge-patch+json",
  json: "application/json-patch+json",
  strategic: "application/strategic-merge-patch+json",
  apply: "application/apply-patch+yaml",
};

/**
 * Changes a part of an object, and gives all of it.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * const pod = await IO.run(Kube.patch(pods, { name: "web" }, { merge: { metadata: { labels: { a: "1" } } } }), { env });
 * assertEquals(Either.getOrThrow(pod).metadata?.labels, { a: "1" });
 * ```
 */
export function patch<T extends KubeObject>(
  kind: Kind<T>,
  ref: Ref,
  change: Patch<NoInfer<T>>,
  options: WriteOptions = {},
): IO<Failure, T, Env> {
  return send(onObject("patch", kind, ref), change, options);
}

/**
 * Works as {@link patch}, and changes only the `status`.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * const pod = await IO.run(Kube.statusPatch(pods, { name: "web" }, { merge: { status: { phase: "Failed" } } }), { env });
 * assertEquals(Either.getOrThrow(pod).status, { phase: "Failed" });
 * ```
 */
export function statusPatch<T extends KubeObject>(
  kind: Kind<T>,
  ref: Ref,
  change: Patch<NoInfer<T>>,
  options: WriteOptions = {},
): IO<Failure, T, Env> {
  return send(onObject("patch the status of", kind, ref, "status"), change, options);
}

function send<T>(action: Action, change: Patch<unknown>, options: WriteOptions): IO<Failure, T, Env> {
  const given = change as Record<keyof typeof TYPES, KubeObject | undefined> & {
    fieldManager?: string;
    force?: boolean;
  };
  const [form, ...others] = (["merge", "json", "strategic", "apply"] as const).filter((form) =>
    given?.[form] !== undefined
  );
  if (!form || others.length > 0) {
    throw new TypeError("A patch must have one of the fields merge, json, strategic and apply");
  }
  checkOptions(change, form, ...form === "apply" ? ["fieldManager", "force"] : []);
  const body = given[form]!;
  if (form !== "apply") return write(action, { method: "PATCH", type: TYPES[form], body }, options);

  const { fieldManager, force } = given;
  if (!fieldManager) throw new TypeError("An apply needs a fieldManager: a name for the program that owns its fields");
  // The server refuses managedFields, which every object that was read has.
  const metadata = { name: action.name, ...body.metadata, managedFields: undefined };
  const query = { fieldManager, force: force || undefined };
  return write(
    action,
    { method: "PATCH", type: TYPES.apply, query, body: typed(action.kind, { ...body, metadata }) },
    options,
  );
}
