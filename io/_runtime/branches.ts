import type { AnyIO } from "../io.ts";
import type { Exit } from "./exit.ts";
import { Fiber } from "./fiber.ts";
import { DEFECT, SUCCESS } from "./ops.ts";
import { type Step, unit, wait } from "./step.ts";

/** Work that runs side by side, for a fiber that waits until all of it has ended. The first to go wrong settles it. */
export class Branches {
  readonly running = new Set<Fiber>();
  #outcome: Exit | undefined;

  constructor(readonly parent: Fiber) {
    parent.branches = this;
  }

  /** Queues a branch. `onEnd` sees its exit, and must not throw. One that is alone runs next, in place of its parent. */
  start(io: AnyIO, onEnd?: (exit: Exit) => void, isAlone?: boolean): Fiber {
    const fiber: Fiber = new Fiber(this.parent, (exit) => {
      this.running.delete(fiber);
      if (exit.op !== SUCCESS) this.settle(exit);
      if (exit.op === DEFECT && exit !== this.#outcome) fiber.suppress(exit.data);
      onEnd?.(exit);
      if (this.running.size > 0) return;
      this.parent.branches = undefined;
      this.parent.resumeFirst(this.#outcome ?? unit);
    });
    fiber.siblings = this;
    this.running.add(fiber);
    if (isAlone) fiber.resumeFirst(io);
    else fiber.resume(io);
    return fiber;
  }

  /** Fixes the outcome, and cancels the branches but `spared`. Tells whether this was the first outcome. */
  settle(exit: Exit, reason?: unknown, spared?: Fiber): boolean {
    if (this.#outcome) return false;
    this.#outcome = exit;
    for (const fiber of this.running) if (fiber !== spared && !fiber.cancellation) fiber.cancel(reason ??= notNeeded());
    return true;
  }
}

/**
 * Waits for the branches that `start` starts, of which there must be one at least. The result is what they settled
 * on, or else nothing. Cancellation reaches them through the fiber, so the wait itself is never cut short.
 */
export function branch(start: (branches: Branches) => void): Step {
  return wait((_, fiber) => start(new Branches(fiber)));
}

/** The reason for cancelling work whose result nobody will read. */
export function notNeeded(): DOMException {
  return new DOMException("The work was cancelled: its result is no longer needed", "AbortError");
}
