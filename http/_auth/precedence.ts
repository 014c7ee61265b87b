import { WaitList } from "../../_internal/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";

/**
 * Lets the requests that got a 401 into a limit before all others. They are sent only once more, and the new token could
 * expire while they stood in line.
 */
export class Precedence {
  readonly #first = new Set<object>();
  readonly #waiting = new WaitList<() => void>();

  claim(request: object): void {
    this.#first.add(request);
  }

  /** Says that the request is inside the limit, or has ended. */
  release(request: object): void {
    if (this.#first.delete(request) && this.#first.size === 0) this.#waiting.drain((resume) => resume());
  }

  /** Waits until the request may get in line. */
  turnOf(request: object): IO.IO<never, undefined> {
    return IO.callback<never, undefined>((resume) => {
      if (this.#first.size === 0 || this.#first.has(request)) return resume(done);
      return this.#waiting.join(() => resume(done));
    });
  }
}
