import { pipe } from "../../function/mod.ts";
import * as IO from "../mod.ts";

/**
 * A read that cannot be taken back. If the wait for it is cancelled, the next wait is for the same read, so its result
 * is not lost. If it fails, it fails for good: many sources report an end after an error, which would hide the loss.
 */
export class PendingRead<A, E = Error> {
  /** Whether a read is under way. */
  busy = false;
  #read: Promise<A> | undefined;

  constructor(private readonly start: () => PromiseLike<A>, private readonly onError?: (thrown: unknown) => E) {}

  /** Waits for the next result, and gives what `store` makes of it. */
  next<B>(store: (result: A) => B): IO.IO<E, B> {
    return pipe(
      IO.tryPromise(() => this.#read ??= this.#begin(), this.onError) as IO.IO<E, A>,
      IO.map((result) => {
        this.#read = undefined;
        return store(result);
      }),
    );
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
