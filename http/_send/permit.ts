import type { Either } from "../../either/mod.ts";
import { startTimer } from "../../function/_time/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";

/** How long a body may lie unread and keep its permit. Its consumer may itself be waiting for one. */
const UNREAD_MS = 1_000;

/** A place inside a client's `limit` that outlasts the IO which took it, as a streamed body does. */
export class Permit {
  #stop: (() => Promise<void>) | undefined;
  #stopTimer: (() => void) | undefined;
  #released: Promise<void> | undefined;

  constructor(private readonly limit: IO.Semaphore) {}

  /** Waits for the place. However this ends, `release` must follow. */
  take(): IO.IO<never, unknown> {
    return IO.callback<never, unknown>((resume) => {
      this.#stop = startRun(this.limit(IO.callback(() => resume(done))), resume);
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

/**
 * Starts `io` as a run of its own, and hands `resume` how it ended. The function that it gives cancels that run, and
 * waits for its cleanup.
 */
function startRun<E, A>(
  io: IO.IO<E, A>,
  resume: (next: IO.IO<E, A> | Either<E, A>) => void,
): () => Promise<void> {
  const controller = new AbortController();
  const ended = IO.run(io, { signal: controller.signal }).then(resume, (thrown) =>
    resume(IO.sync(() => {
      throw thrown;
    })));
  return () => {
    controller.abort();
    return ended;
  };
}
