import { WaitList } from "../../_internal/mod.ts";
import type { Fiber } from "./fiber.ts";
import { MAP, SUCCESS } from "./ops.ts";
import { Step, unit, wait, withFiber } from "./step.ts";

/**
 * Lets fibers through in order, as far as what they wait for is available: permits, elements or free slots. A fiber that
 * is woken has one reserved, and takes it only when it runs. So if it is cancelled in between, the next one gets it.
 */
export class AdmissionQueue {
  readonly #waiters = new WaitList<() => void>();
  /** How many were woken, and have not run yet. */
  #admitted = 0;
  readonly #entry: Step = withFiber((fiber) => this.#admitted === 0 && this.isOpen ? unit : this.#wait(fiber));

  constructor(private readonly available: () => number) {}

  /** Whether one is available that nobody is waiting for. */
  get isOpen(): boolean {
    return this.#waiters.size === 0 && this.available() > this.#admitted;
  }

  /** Wakes as many fibers as can be served. Call it whenever more has become available. */
  admit(): void {
    while (this.#waiters.size > 0 && this.available() > this.#admitted) {
      this.#admitted++;
      this.#waiters.shift()!();
    }
  }

  /** Waits to be served, and gives what `use` returns. That value is on its way up, so cancellation cannot drop it. */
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
