// What a watch has told its consumer, and so what has changed.

import type { Kind, KubeObject, Metadata } from "../kind.ts";

/**
 * A change to an object, or `Synced`, which comes once, after the objects that were there at the start. If a deletion
 * was not seen as it happened, its object has only its type, name, namespace, uid and last resource version.
 */
export type WatchEvent<T> =
  | { readonly type: "Added" | "Modified"; readonly object: T }
  | { readonly type: "Deleted"; readonly object: Partial<T> }
  | { readonly type: "Synced"; readonly object?: undefined };

interface IndexEntry {
  readonly uid: string | undefined;
  readonly resourceVersion: string | undefined;
  /** The last list that had it. */
  readonly list: number;
}

/** A namespace has no slash. */
export function keyOf({ namespace = "", name }: Metadata = {}): string {
  return `${namespace}/${name}`;
}

export function refOf(key: string): { readonly namespace?: string; readonly name: string } {
  const slash = key.indexOf("/");
  return { ...slash > 0 && { namespace: key.slice(0, slash) }, name: key.slice(slash + 1) };
}

export class ObjectIndex<T extends KubeObject> {
  readonly #entries = new Map<string, IndexEntry>();
  #list = 0;
  #isSynced = false;

  constructor(private readonly kind: Kind<T>) {}

  /** The event for an object that exists, unless it has been told as it is. */
  put(object: T, key: string = keyOf(object.metadata)): WatchEvent<T> | undefined {
    const { uid, resourceVersion } = object.metadata ?? {};
    const old = this.#entries.get(key);
    this.#entries.set(key, { uid, resourceVersion, list: this.#list });
    if (!old) return { type: "Added", object };
    return old.resourceVersion === resourceVersion ? undefined : { type: "Modified", object };
  }

  remove(object: T): WatchEvent<T> | undefined {
    return this.#entries.delete(keyOf(object.metadata)) ? { type: "Deleted", object } : undefined;
  }

  startList(): void {
    this.#list++;
  }

  *page(objects: readonly T[]): Generator<WatchEvent<T>> {
    for (const object of objects) {
      const key = keyOf(object.metadata);
      const old = this.#entries.get(key);
      if (old && old.uid !== object.metadata?.uid) yield this.#missed(key, old);
      const event = this.put(object, key);
      if (event) yield event;
    }
  }

  /** What no page of the list had is gone. */
  *endList(): Generator<WatchEvent<T>> {
    for (const [key, entry] of this.#entries) if (entry.list !== this.#list) yield this.#missed(key, entry);
    if (this.#isSynced) return;
    this.#isSynced = true;
    yield { type: "Synced" };
  }

  #missed(key: string, { uid, resourceVersion }: IndexEntry): WatchEvent<T> {
    this.#entries.delete(key);
    const { apiVersion, kind } = this.kind;
    const object: KubeObject = { apiVersion, kind, metadata: { ...refOf(key), uid, resourceVersion } };
    return { type: "Deleted", object: object as Partial<T> };
  }
}
