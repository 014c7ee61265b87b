import { startTimer } from "../../function/_time/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";

/** How long a body may lie unread and keep its permit. Its consumer may itself be waiting for one. */
const UNREAD_MS = 1_000;

/** A place inside a client's `limit` that outlasts the IO which took it, as a streamed body does. */
export class Permit {
  /** Gives the place up, and waits for the cleanup of that. */
  #stop: (() => Promise<void>) | undefined;
  #stopTimer: (() => void) | undefined;
  #released: Promise<void> | undefined;

  constructor(private readonly limit: IO.Semaphore) {}

  /** Waits for the place. However this ends, `release` must follow. */
  take(): IO.IO<never, unknown> {
    return IO.callback<never, unknown>((resume) => {
      // A run of its own stays inside the limit until it is cancelled. If it ends first, `resume` hears how.
      const controller = new AbortController();
      const holding = IO.run(this.limit(IO.callback(() => resume(done))), { signal: controller.signal });
      const ended = holding.then(resume, () => resume(IO.promise(() => holding)));
      this.#stop = () => {
        controller.abort();
        return ended;
      };
    });
  }

  /** Says whether the body is being read. */
  setReading(isReading: boolean): void {
    this.#stopTimer?.();
    this.#stopTimer = isReading || !this.#stop ? undefined : startTimer(UNREAD_MS, () => this.release());
  }

  release(): Promise<void> | undefined {
    this.#stopTimer?.();
    if (this.#stop) this.#released = this.#stop();
    this.#stop = undefined;
    return this.#released;
  }
}
