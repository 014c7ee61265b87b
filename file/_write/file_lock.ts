// The system's lock belongs to a file, and not to its path. This keeps the two together.

import { isSame, refusalOf, unlessMissing } from "../_system/mod.ts";

/** The locks that this process holds. */
const held = /* @__PURE__ */ new Set<FileLock>();

/** The exclusive lock on whatever file is at a path. */
export class FileLock {
  #file: Deno.FsFile | undefined;
  #info: Deno.FileInfo | undefined;

  constructor(private readonly path: string) {}

  /** Takes the lock if it is free. It never blocks, since a call that waits could not be cancelled. */
  async tryTake(): Promise<boolean> {
    this.#file ??= await openToLock(this.path);
    if (!await this.#file.tryLock(true)) return false;
    this.#info = await this.#file.stat();
    // The last holder may have replaced or removed the file.
    const current = await unlessMissing(Deno.stat(this.path));
    if (current && (current.ino === null || isSame(current, this.#info))) held.add(this);
    else this.close();
    return held.has(this);
  }

  close(): void {
    held.delete(this);
    this.#file?.close();
    this.#file = undefined;
  }

  /** Calls `rename`. If that replaces a file which this process has locked, the new file is locked before it appears. */
  static async keptDuring(from: string, to: string, rename: () => Promise<void>): Promise<void> {
    const old = held.size > 0 ? await unlessMissing(Deno.lstat(to)) : undefined;
    const lock = old && [...held].find((lock) => isSame(lock.#info, old));
    if (!lock) return await rename();
    const info = await Deno.lstat(from);
    if (!info.isFile) return await rename();
    let spare = await openToLock(from);
    try {
      await spare.tryLock(true);
      await rename();
      if (!held.has(lock)) return;
      const replaced = lock.#file!;
      lock.#file = spare;
      lock.#info = info;
      spare = replaced;
    } finally {
      spare.close();
    }
  }
}

/** NFS locks only a file that is open for writing. Elsewhere one that another user owns can be locked by reading it. */
async function openToLock(path: string): Promise<Deno.FsFile> {
  try {
    return await Deno.open(path, { read: true, write: true, create: true });
  } catch (thrown) {
    if (refusalOf(thrown).reason !== "PermissionDenied") throw thrown;
    return await Deno.open(path).catch(() => Promise.reject(thrown));
  }
}
