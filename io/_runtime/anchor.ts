import { activeClock } from "../../function/_time/mod.ts";

/** Callbacks that a fake clock must flush after each timer, since it runs no microtasks. */
const unflushed = /* @__PURE__ */ new Set<() => void>();

/** Makes the waiting calls of each anchor that was set under a fake clock. In real time there is none. */
export function flushAnchors(): void {
  for (const flush of unflushed) flush();
}

/**
 * Runs calls in the async context in which it was set. A promise's callback runs in the context in which `then` was
 * called, whoever resolves the promise. So one pending promise is all that it takes.
 */
export class AsyncContextAnchor {
  readonly #calls: (() => void)[] = [];
  #resolve: ((value?: unknown) => void) | undefined;
  /** Under a fake clock, makes the calls without waiting for a microtask. */
  #flushNow: (() => void) | undefined;

  /** Takes the present async context as its own, unless it has one. */
  setAnchor(): void {
    if (this.#resolve) return;
    this.#flushNow ??= activeClock().keepContext(() => this.#flush());
    new Promise((resolve) => this.#resolve = resolve).then(() => {
      this.#resolve = undefined;
      this.setAnchor();
      this.#flush();
    });
  }

  /** Calls `fn` in that context, in a microtask. It must not throw. */
  call(fn: () => void): void {
    this.setAnchor();
    this.#calls.push(fn);
    this.#resolve!();
    if (this.#flushNow) unflushed.add(this.#flushNow);
  }

  #flush(): void {
    if (this.#flushNow) unflushed.delete(this.#flushNow);
    for (const call of this.#calls.splice(0)) call();
  }
}
