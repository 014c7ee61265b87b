// Timeouts that seldom expire. One of Deno's timers costs as much as routing a request, so those of one length, which
// expire in the order of their starts, wait in a line behind one timer.

import { isTimeFake, now, startTimer } from "../../function/_time/mod.ts";

/** The longest wait, in milliseconds, before a line looks at its first entry again. `setTimeout` has a limit. */
const LONGEST_WAIT = 86_400_000;

interface Entry {
  /** On the scale of `performance.now`, which `FakeTime` leaves alone. */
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
  const entry = line.add(start + ms - now() + performance.now(), expire);
  return () => {
    if (state === "waiting") line.remove(entry);
    state = "stopped";
  };
}

/** It lasts, with its timer, only while it has an entry. It stays in real time, though `FakeTime` may come and go. */
class Line {
  readonly #setTimeout = setTimeout.bind(globalThis);
  readonly #clearTimeout = clearTimeout.bind(globalThis);
  #first: Entry | undefined;
  #last: Entry | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly ms: number) {
    lines.set(ms, this);
  }

  add(due: number, expire: () => void): Entry {
    let before = this.#last;
    // A server's timeout joins the line after those that its handler has started.
    while (before && before.due > due) before = before.before;
    const after = before ? before.after : this.#first;
    const entry: Entry = { due, expire, before, after };
    if (after) after.before = entry;
    else this.#last = entry;
    if (before) return before.after = entry;
    if (after) this.#clearTimeout(this.#timer);
    this.#first = entry;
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
    this.#clearTimeout(this.#timer);
    lines.delete(this.ms);
  }

  #wait(): void {
    const ms = Math.min(LONGEST_WAIT, Math.max(0, Math.ceil(this.#first!.due - performance.now())));
    this.#timer = this.#setTimeout(() => {
      const time = performance.now();
      for (let entry; (entry = this.#first) && entry.due <= time; entry.expire()) this.remove(entry);
      if (this.#first) this.#wait();
    }, ms);
  }
}
