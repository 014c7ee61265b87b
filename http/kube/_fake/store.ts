import { quote } from "../../../either/_message/mod.ts";
import { groupBy } from "../../../option/_shape/mod.ts";
import type { Kind, KubeObject, Metadata } from "../kind.ts";
import { Collection, keyOf, type Stored } from "./collection.ts";
import { copyOf } from "./json.ts";

/** The objects of a fake cluster. */
export class Store {
  /** The latest resource version. */
  version = 0;
  /** The lists that are being paged through, by their tokens. */
  readonly snapshots = new Map<string, { readonly items: readonly Stored[]; readonly version: number }>();
  readonly #collections = new Map<string, Collection>();
  /** The objects that it started with. Only the first use of their kind says whether they have namespaces. */
  readonly #seeds: Map<string, Stored[]>;

  constructor(objects: Iterable<KubeObject>, private readonly namespace: string) {
    const seeds = copyOf<Stored[]>([...objects]);
    const seen = new Set<string>();
    for (const { apiVersion, kind, metadata } of seeds) {
      if (!apiVersion || !kind || !metadata?.name) {
        throw new TypeError("An object of a fake needs its apiVersion, kind and metadata.name");
      }
      const id = `${apiVersion} ${kind} ${metadata.namespace ?? namespace}/${metadata.name}`;
      if (seen.has(id)) throw new TypeError(`The fake was given ${quote(id)} twice`);
      seen.add(id);
    }
    const implied = [
      ...new Set([
        namespace,
        "default",
        "kube-system",
        ...seeds.map(({ metadata }) => metadata.namespace ?? namespace),
      ]),
    ]
      .filter((name) => !seeds.some(({ kind, metadata }) => kind === "Namespace" && metadata.name === name))
      .map((name) => ({ apiVersion: "v1", kind: "Namespace", metadata: { name } }));
    this.#seeds = groupBy<string, Stored>([...seeds, ...implied], ({ apiVersion, kind }) => `${apiVersion} ${kind}`);
  }

  /** The objects of a kind. */
  collection(
    { apiVersion, kind, namespaced }: Pick<Kind<KubeObject>, "apiVersion" | "kind" | "namespaced">,
  ): Collection {
    const id = `${apiVersion} ${kind} ${namespaced}`;
    if (!this.#collections.has(id)) {
      const objects = (this.#seeds.get(`${apiVersion} ${kind}`) ?? []).map((seed) => {
        const namespace = namespaced ? seed.metadata.namespace ?? this.namespace : undefined;
        return {
          ...seed,
          metadata: { ...birthOf(seed), ...seed.metadata, namespace, resourceVersion: `${++this.version}` },
        };
      });
      this.#collections.set(id, new Collection(objects));
    }
    return this.#collections.get(id)!;
  }

  hasNamespace(name: string): boolean {
    return this.collection({ apiVersion: "v1", kind: "Namespace", namespaced: false }).objects.has(keyOf({ name }));
  }

  /** Ends the watches. */
  close(): void {
    for (const collection of this.#collections.values()) collection.close();
  }

  /** The uids of the objects that own others. */
  owners(): Set<string | undefined> {
    const unused = [...this.#seeds].filter(([id]) =>
      ![true, false].some((scope) => this.#collections.has(`${id} ${scope}`))
    );
    const used = [...this.#collections.values()].flatMap(({ objects }) => [...objects.values()]);
    const all = [...unused.flatMap(([, seeds]) => seeds), ...used];
    return new Set(all.flatMap(({ metadata }) => metadata.ownerReferences?.map(({ uid }: Metadata) => uid) ?? []));
  }
}

/** The metadata that the server gives a new object. */
export function birthOf(object: Stored): Metadata {
  return { uid: crypto.randomUUID(), creationTimestamp: timestamp(), generation: "spec" in object ? 1 : undefined };
}

export function timestamp(): string {
  return new Date().toISOString().replace(/\.\d+/, "");
}
