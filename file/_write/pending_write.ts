// A sink cannot hold the lock on its path while its stream runs: the stream, or work that it waits for, may write there
// too. So later writes go ahead, and tell the sink's pending write, which then ends as if it had landed before them.

import { nameTarget } from "../_system/mod.ts";

/** The text that was appended to a file since a pending write of it began. */
export interface AppendedPart {
  readonly offset: number;
  readonly ino: number | null;
}

/** The pending writes of each real path, oldest first. They change only under the lock on that path. */
const pendingWrites = /* @__PURE__ */ new Map<string, Set<PendingWrite>>();

/** New content for a file, while it is being written. */
export class PendingWrite {
  /** Whether content that started later has landed. */
  isOutdated = false;
  tail: AppendedPart | undefined;

  constructor(private readonly real: string) {
    pendingWrites.set(real, (pendingWrites.get(real) ?? new Set<PendingWrite>()).add(this));
  }

  /** Tells the others that this is now the file's content. `tail` is where its own tail has gone. */
  land(tail?: AppendedPart): void {
    let isLater = false;
    for (const other of pendingWrites.get(this.real) ?? []) {
      if (other === this) isLater = true;
      else if (!isLater) other.isOutdated = true;
      else if (other.tail && this.tail && tail) {
        other.tail = { ino: tail.ino, offset: other.tail.offset - this.tail.offset + tail.offset };
      } else other.tail = undefined;
    }
  }

  close(): void {
    const all = pendingWrites.get(this.real);
    if (all?.delete(this) && all.size === 0) pendingWrites.delete(this.real);
  }
}

/**
 * The real path whose pending writes a write must tell. `real` was found before the lock was had, and an earlier holder
 * may since have removed or replaced a link at `path`.
 */
export async function realNow(path: string, real: string): Promise<string> {
  return pendingWrites.has(real) ? await nameTarget(path).real : real;
}

/** Tells the pending writes of a file that it has been replaced. */
export function noteReplaced(real: string): void {
  for (const pending of pendingWrites.get(real) ?? []) pending.isOutdated = true;
}

/** Tells the pending writes of a file that it is gone, with what was appended to it. */
export function noteRemoved(real: string): void {
  for (const pending of pendingWrites.get(real) ?? []) pending.tail = undefined;
}

/** Tells the pending writes of a file that text is about to be appended to it. */
export async function noteAppend(real: string, file: Deno.FsFile): Promise<void> {
  const untold = [...pendingWrites.get(real) ?? []].filter(({ tail }) => !tail);
  if (untold.length === 0) return;
  const { size, ino } = await file.stat();
  for (const pending of untold) pending.tail = { offset: size, ino };
}
