import { inThisContext, isTimeFake } from "../../function/_time/mod.ts";

/** What makes the waiting calls of each home that was settled under a fake clock. */
export const overdue: Set<() => void> = /* @__PURE__ */ new Set();

/**
 * The way back into an async context. A promise's callback runs in the context in which `then` was called, whoever
 * resolves the promise. So one pending promise is all that it takes.
 */
export class Home {
  readonly #calls: (() => void)[] = [];
  #ring: ((value?: unknown) => void) | undefined;
  /** A fake clock fires its timers with no microtask in between, so it needs a way in that does not wait for one. */
  #hurry: (() => void) | undefined;

  /** Takes the present context as home, unless there is one. */
  settle(): void {
    if (this.#ring) return;
    if (isTimeFake()) this.#hurry ??= inThisContext(() => this.#flush());
    new Promise((ring) => this.#ring = ring).then(() => {
      this.#ring = undefined;
      this.settle();
      this.#flush();
    });
  }

  /** Calls `fn` at home, in a microtask. It must not throw. */
  call(fn: () => void): void {
    this.settle();
    this.#calls.push(fn);
    this.#ring!();
    if (this.#hurry) overdue.add(this.#hurry);
  }

  #flush(): void {
    overdue.delete(this.#hurry!);
    for (const call of this.#calls.splice(0)) call();
  }
}
