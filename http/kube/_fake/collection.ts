import { WaitList } from "../../../_internal/mod.ts";
import type { KubeObject, Metadata } from "../kind.ts";

/** How many changes are kept. A watch that is further behind expires, as on a real server. */
const HISTORY = 1_000;

/** An object that is stored. It is never changed, only replaced, so a list can keep it as a snapshot. */
export interface Stored extends KubeObject {
  metadata: Metadata;
  [field: string]: unknown;
}

export interface Change {
  readonly version: number;
  readonly before: Stored | undefined;
  readonly after: Stored | undefined;
}

/** The objects of one kind, and their latest changes. */
export class Collection {
  /** By {@link keyOf}. */
  readonly objects: Map<string, Stored>;
  /** Called at the next change, or at the end. */
  readonly waiting = new WaitList<() => void>();
  isClosed = false;
  readonly #history: Change[] = [];
  #forgotten = 0;

  constructor(objects: readonly Stored[]) {
    this.objects = new Map(objects.map((object) => [keyOf(object.metadata), object]));
  }

  put(object: Stored, version: number): Stored {
    const key = keyOf(object.metadata);
    const change = { version, before: this.objects.get(key), after: atVersion(object, version) };
    this.objects.set(key, change.after);
    this.#record(change);
    return change.after;
  }

  drop({ metadata }: Stored, version: number): void {
    const before = this.objects.get(keyOf(metadata));
    this.objects.delete(keyOf(metadata));
    this.#record({ version, before, after: undefined });
  }

  /** The changes after a version, unless some are forgotten. */
  since(version: number): Change[] | undefined {
    if (version < this.#forgotten) return undefined;
    return this.#history.slice(this.#history.findLastIndex((change) => change.version <= version) + 1);
  }

  close(): void {
    this.isClosed = true;
    this.waiting.drain((wake) => wake());
  }

  #record(change: Change): void {
    if (this.#history.push(change) > HISTORY) this.#forgotten = this.#history.shift()!.version;
    this.waiting.drain((wake) => wake());
  }
}

export function atVersion(object: Stored, version: number): Stored {
  return { ...object, metadata: { ...object.metadata, resourceVersion: `${version}` } };
}

/** Sorts as the server's keys do. */
export function keyOf({ namespace = "", name }: Metadata): string {
  return `${namespace}/${name}`;
}
