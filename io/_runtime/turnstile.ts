import { Line } from "../../option/_shape/mod.ts";
import type { Fiber } from "./fiber.ts";
import { MAP, SUCCESS } from "./ops.ts";
import { Step, unit, wait, withFiber } from "./step.ts";

/**
 * Lets fibers through in order, as far as there is room: elements, or free slots. A fiber that is woken has room set
 * aside, and uses it only when it runs. So one that is cancelled in between has used nothing, and the next one goes.
 */
export class Turnstile {
  readonly #waiters = new Line<() => void>();
  /** How many were woken, and have not run yet. */
  #admitted = 0;
  readonly #entry: Step = withFiber((fiber) => this.#admitted === 0 && this.hasRoom ? unit : this.#wait(fiber));

  constructor(private readonly room: () => number) {}

  /** Whether there is room that nobody is waiting for. */
  get hasRoom(): boolean {
    return this.#waiters.size === 0 && this.room() > this.#admitted;
  }

  /** Wakes as many as there is room for. Call it whenever the room has grown. */
  admit(): void {
    while (this.#waiters.size > 0 && this.room() > this.#admitted) {
      this.#admitted++;
      this.#waiters.shift()!();
    }
  }

  /** Waits for room, and gives what `use` makes of it. That value is on its way up, so cancellation cannot drop it. */
  pass(use: () => unknown): Step {
    return new Step(MAP, this.#entry, use);
  }

  #wait(fiber: Fiber): Step {
    let isAdmitted = false;
    fiber.guard((exit) => {
      if (isAdmitted) this.#admitted--;
      if (exit.op !== SUCCESS) this.admit();
      return exit;
    });
    return wait((resume) => {
      const leave = this.#waiters.join(() => {
        isAdmitted = true;
        resume(unit);
      });
      this.admit();
      return leave;
    });
  }
}
