import { WaitList } from "../../_internal/mod.ts";
import type { AnyIO } from "../io.ts";
import { notNeeded } from "./branches.ts";
import type { Exit } from "./exit.ts";
import { Fiber, type Next, type Parent } from "./fiber.ts";
import { CANCELLED, DEFECT } from "./ops.ts";
import { Step, unit, wait } from "./step.ts";

/** Work in the background. Nothing waits for it by itself, so whoever starts one must see that it is stopped. */
export class Task {
  /** How it ended, once it has. */
  exit: Exit | undefined;
  readonly #fiber: Fiber;
  readonly #waiters = new WaitList<(exit: Exit) => void>();

  /** Queues `io`, which inherits from `parent`. `onEnd` must not throw. */
  constructor(parent: Parent, io: AnyIO, onEnd?: (exit: Exit) => void) {
    this.#fiber = new Fiber(parent, (exit) => {
      this.exit = exit;
      onEnd?.(exit);
      this.#waiters.drain((waiter) => waiter(exit));
    });
    this.#fiber.resume(io);
  }

  /** Whether a fiber is waiting for its end. */
  get awaited(): boolean {
    return this.#waiters.size > 0;
  }

  /** Waits for it, and ends as it ended. To a fiber that was not cancelled itself, its cancellation is a defect. */
  join(): Step {
    return this.#afterEnd((exit) => exit.op === CANCELLED ? new Step(DEFECT, exit.data) : exit);
  }

  /** Waits for it, however it ends. */
  ended(): Step {
    return this.#afterEnd(() => unit);
  }

  /** Asks it to stop, unless it has ended. */
  cancel(reason?: unknown): void {
    if (!this.exit) this.#fiber.cancel(reason ?? notNeeded());
  }

  #afterEnd(next: (exit: Exit) => Next): Step {
    return wait((resume) => {
      const waiter = (exit: Exit) => resume(next(exit));
      if (this.exit) return waiter(this.exit);
      return this.#waiters.join(waiter);
    });
  }
}
