/**
 * The way back into an async context. A promise's callback runs in the context in which `then` was called, whoever
 * resolves the promise. So one pending promise is all that it takes.
 */
export class Home {
  #calls: (() => void)[] = [];
  #ring: ((value?: unknown) => void) | undefined;

  /** Takes the present context as home, unless there is one. */
  settle(): void {
    if (this.#ring) return;
    new Promise((ring) => this.#ring = ring).then(() => {
      const calls = this.#calls;
      this.#calls = [];
      this.#ring = undefined;
      this.settle();
      for (const call of calls) call();
    });
  }

  /** Calls `fn` at home, in a microtask. It must not throw. */
  call(fn: () => void): void {
    this.settle();
    this.#calls.push(fn);
    this.#ring!();
  }
}
