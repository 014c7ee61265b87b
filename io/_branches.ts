import { Fiber } from "./_fiber.ts";
import { type Exit, type Step, unit, wait } from "./_step.ts";
import type { AnyIO } from "./io.ts";

/** Work that runs side by side, for a fiber that waits until all of it has ended. */
export class Branches {
  readonly #running = new Set<Fiber>();
  readonly #trunk: Fiber;
  readonly #resume: (exit: Exit) => void;
  #outcome: Exit | undefined;

  constructor(trunk: Fiber, resume: (exit: Exit) => void) {
    this.#trunk = trunk;
    this.#resume = resume;
    trunk.branches = this.#running;
  }

  /** Queues a branch. `onEnd` sees its exit, and must not throw. */
  start(io: AnyIO, onEnd: (exit: Exit) => void): Fiber {
    const fiber: Fiber = new Fiber(this.#trunk, (exit) => {
      this.#running.delete(fiber);
      onEnd(exit);
      if (this.#running.size > 0) return;
      this.#trunk.branches = undefined;
      this.#resume(this.#outcome ?? unit);
    });
    fiber.trunk = this.#trunk;
    this.#running.add(fiber);
    fiber.resume(io);
    return fiber;
  }

  /** Fixes the outcome, if it is the first, and cancels the branches that still run. */
  settle(exit: Exit, reason?: unknown): void {
    if (this.#outcome) return;
    this.#outcome = exit;
    for (const fiber of this.#running) fiber.cancel(reason ??= notNeeded());
  }
}

/**
 * Waits for the branches that `start` starts, of which there must be one at least. The result is what they settled
 * on, or else nothing. Cancellation reaches them through the fiber, so the wait itself is never cut short.
 */
export function branch(start: (branches: Branches) => void): Step {
  return wait((resume, fiber) => start(new Branches(fiber, resume)));
}

/** The reason for cancelling work whose result nobody will read. */
export function notNeeded(): DOMException {
  return new DOMException("The work was cancelled: its result is no longer needed", "AbortError");
}
