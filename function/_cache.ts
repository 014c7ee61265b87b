import { WaitList } from "../_internal/mod.ts";

/** A node of a tree with a level for each argument. */
export class Entry {
  holds = false;
  value: unknown;
  expires = Infinity;
  children: Map<unknown, Entry> | undefined;
  /** Takes it out of the list of those that hold a result. */
  unlist: (() => void) | undefined;

  constructor(readonly parent?: Entry, readonly key?: unknown) {}
}

/** Results by their lists of keys. */
export class Cache {
  readonly root = new Entry();
  /** The entries that hold a result, oldest first. */
  readonly byAge = new WaitList<Entry>();

  find(keys: readonly unknown[]): Entry | undefined {
    let entry: Entry | undefined = this.root;
    for (let index = 0; entry && index < keys.length; index++) entry = entry.children?.get(keys[index]);
    return entry?.holds ? entry : undefined;
  }

  put(keys: readonly unknown[], value: unknown, expires: number): Entry {
    let entry = this.root;
    for (const key of keys) {
      const children = entry.children ??= new Map();
      if (!children.has(key)) children.set(key, new Entry(entry, key));
      entry = children.get(key)!;
    }
    entry.holds = true;
    entry.value = value;
    entry.expires = expires;
    this.touch(entry);
    return entry;
  }

  /** Makes an entry the newest. */
  touch(entry: Entry): void {
    entry.unlist?.();
    entry.unlist = this.byAge.join(entry);
  }

  remove(entry: Entry): void {
    entry.unlist?.();
    entry.holds = false;
    entry.value = undefined;
    for (let node = entry; node.parent && !node.holds && !node.children?.size; node = node.parent) {
      node.parent.children!.delete(node.key);
    }
  }
}
