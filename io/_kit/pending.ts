import { MAP, Step } from "../_runtime/mod.ts";
import { tryPromise } from "../make.ts";

/**
 * A read that cannot be taken back. If the wait for it is cancelled, the next wait is for the same read, so its result
 * is not lost. If it fails, it fails for good: many sources report an end after an error, which would hide the loss.
 */
export class PendingRead<A> {
  /** Whether a read is under way. */
  busy = false;
  #read: Promise<A> | undefined;

  constructor(private readonly start: () => PromiseLike<A>, private readonly onError?: (thrown: unknown) => unknown) {}

  /** Waits for the next result, and hands it to `store`. */
  next(store: (result: A) => void): Step {
    const waiting = tryPromise(() => this.#read ??= this.#begin(), this.onError);
    return new Step(MAP, waiting, (result: A) => {
      this.#read = undefined;
      store(result);
    });
  }

  async #begin(): Promise<A> {
    this.busy = true;
    try {
      return await this.start();
    } finally {
      this.busy = false;
    }
  }
}
