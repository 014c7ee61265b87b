// A sink cannot keep its turn while its stream runs: the stream, or work that it waits for, may write the same path.
// So later writes go ahead, and tell the sink's draft, which then ends as if it had landed before them.

import { nameTarget } from "./_real_path.ts";

/** The text that was appended to a file since a draft of it began. */
export interface Tail {
  readonly offset: number;
  readonly ino: number | null;
}

/** The open drafts of each real path, oldest first. They change only in a turn on that path. */
const drafts = /* @__PURE__ */ new Map<string, Set<Draft>>();

/** New content for a file, while it is being written. */
export class Draft {
  /** Whether content that started later has landed. */
  isOutdated = false;
  tail: Tail | undefined;

  constructor(private readonly real: string) {
    drafts.set(real, (drafts.get(real) ?? new Set<Draft>()).add(this));
  }

  /** Tells the others that this is now the file's content. `tail` is where its own tail has gone. */
  land(tail?: Tail): void {
    let isLater = false;
    for (const other of drafts.get(this.real) ?? []) {
      if (other === this) isLater = true;
      else if (!isLater) other.isOutdated = true;
      else if (other.tail && this.tail && tail) {
        other.tail = { ino: tail.ino, offset: other.tail.offset - this.tail.offset + tail.offset };
      } else other.tail = undefined;
    }
  }

  close(): void {
    const all = drafts.get(this.real);
    if (all?.delete(this) && all.size === 0) drafts.delete(this.real);
  }
}

/**
 * The real path whose drafts a write must tell. `real` was found before its turn came, and an earlier turn may since
 * have removed or replaced a link at `path`.
 */
export async function realNow(path: string, real: string): Promise<string> {
  return drafts.has(real) ? await nameTarget(path).real : real;
}

/** Tells the drafts of a file that it has been replaced. */
export function noteReplaced(real: string): void {
  for (const draft of drafts.get(real) ?? []) draft.isOutdated = true;
}

/** Tells the drafts of a file that it is gone, with what was appended to it. */
export function noteRemoved(real: string): void {
  for (const draft of drafts.get(real) ?? []) draft.tail = undefined;
}

/** Tells the drafts of a file that text is about to be appended to it. */
export async function noteAppend(real: string, file: Deno.FsFile): Promise<void> {
  const untold = [...drafts.get(real) ?? []].filter(({ tail }) => !tail);
  if (untold.length === 0) return;
  const { size, ino } = await file.stat();
  for (const draft of untold) draft.tail = { offset: size, ino };
}
