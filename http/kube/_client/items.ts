import type { Kind, KubeObject } from "../kind.ts";

/** An object with its `apiVersion` and `kind`. A custom resource is refused without them. */
export function typed<T extends KubeObject>({ apiVersion, kind }: Kind<KubeObject>, object: T): T {
  return { ...object, apiVersion: object?.apiVersion ?? apiVersion, kind: object?.kind ?? kind };
}

/** The objects of a list. The server leaves the type out of those of a built-in kind. */
export function itemsOf<T extends KubeObject>(kind: Kind<T>, list: { readonly items?: T[] | null }): T[] {
  return (list.items ?? []).map((item) => typed(kind, item));
}
