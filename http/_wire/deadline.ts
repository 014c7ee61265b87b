// Timeouts that seldom expire. One of Deno's timers costs as much as routing a request, so those of one length, which
// expire in the order of their starts, wait in a line behind one timer.

import { isTimeFake, now, startTimer } from "../../function/_time/mod.ts";

interface Entry {
  readonly due: number;
  readonly expire: () => void;
  before: Entry | undefined;
  after: Entry | undefined;
}

const lines = /* @__PURE__ */ new Map<number, Line>();

/**
 * Calls `callback` in the present async context, `ms` after `start` on the scale of `now`, unless the function that it
 * returns is called first.
 */
export function deadline(start: number, ms: number, callback: () => void): () => void {
  if (isTimeFake()) return startTimer(Math.max(0, start + ms - now()), callback);
  const line = lines.get(ms) ?? new Line(ms);
  let expire!: () => void;
  let state: "waiting" | "expired" | "stopped" = "waiting";
  // The timer has the context of whoever came first.
  new Promise<void>((resolve) => expire = () => resolve(void (state = "expired"))).then(() => {
    if (state === "expired") callback();
  });
  const entry = line.add(start + ms, expire);
  return () => {
    if (state === "waiting") line.remove(entry);
    state = "stopped";
  };
}

/** It lasts, with its timer, only while it has an entry. */
class Line {
  #first: Entry | undefined;
  #last: Entry | undefined;
  #stopTimer: (() => void) | undefined;

  constructor(private readonly ms: number) {
    lines.set(ms, this);
  }

  add(due: number, expire: () => void): Entry {
    const entry: Entry = { due, expire, before: this.#last, after: undefined };
    if (this.#last) return this.#last = this.#last.after = entry;
    this.#first = this.#last = entry;
    this.#wait();
    return entry;
  }

  remove(entry: Entry): void {
    const { before, after } = entry;
    // One that is kept by its owner must not keep all that came after it.
    entry.before = entry.after = undefined;
    if (before) before.after = after;
    else this.#first = after;
    if (after) after.before = before;
    else this.#last = before;
    if (this.#first) return;
    this.#stopTimer!();
    lines.delete(this.ms);
  }

  #wait(): void {
    this.#stopTimer = startTimer(Math.max(0, this.#first!.due - now()), () => {
      for (let entry, time = now(); (entry = this.#first) && entry.due <= time; entry.expire()) this.remove(entry);
      if (this.#first) this.#wait();
    });
  }
}
