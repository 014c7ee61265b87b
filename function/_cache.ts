/** A node of a tree with a level for each argument. Those that hold a result are also linked, oldest first. */
export class Entry {
  holds = false;
  value: unknown;
  expires = Infinity;
  children: Map<unknown, Entry> | undefined;
  older: Entry = this;
  newer: Entry = this;

  constructor(readonly parent?: Entry, readonly key?: unknown) {}
}

/** Results by their lists of keys. */
export class Cache {
  readonly root = new Entry();
  size = 0;
  /** Stands between the newest and the oldest. */
  readonly #ring = new Entry();

  get oldest(): Entry | undefined {
    return this.size > 0 ? this.#ring.newer : undefined;
  }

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
    if (!entry.holds) this.size++;
    entry.holds = true;
    entry.value = value;
    entry.expires = expires;
    this.touch(entry);
    return entry;
  }

  /** Makes an entry the newest. */
  touch(entry: Entry): void {
    unlink(entry);
    entry.newer = this.#ring;
    entry.older = this.#ring.older;
    entry.older.newer = entry.newer.older = entry;
  }

  remove(entry: Entry): void {
    unlink(entry);
    entry.holds = false;
    entry.value = undefined;
    this.size--;
    for (let node = entry; node.parent && !node.holds && !node.children?.size; node = node.parent) {
      node.parent.children!.delete(node.key);
    }
  }
}

function unlink(entry: Entry): void {
  entry.older.newer = entry.newer;
  entry.newer.older = entry.older;
  entry.older = entry.newer = entry;
}
