import { WaitList } from "../../_internal/mod.ts";
import {
  chain,
  DEFECT,
  type Exit,
  Fiber,
  finallyDo,
  type Next,
  notNeeded,
  type Parent,
  unit,
  wait,
  withFiber,
} from "../_runtime/mod.ts";
import type { AnyIO } from "../mod.ts";

/** The fibers that `Stream.timeout` makes, whose deadline is that of one pull. */
export const limitedPulls: WeakSet<Fiber> = /* @__PURE__ */ new WeakSet();

function lastingDeadline(fiber: Fiber): number | undefined {
  return limitedPulls.has(fiber) ? lastingDeadline(fiber.siblings!.parent) : fiber.inherited.deadline;
}

/**
 * The background work of one run of a stream. It goes on between pulls, and a pull that is cancelled leaves it alone, so
 * nothing is lost or done twice. Closing the stream stops it.
 */
export class BackgroundFibers {
  /** Whether the stream is being closed. */
  closing = false;
  /** Those that have not been cancelled. A Set that changes this often would keep its old tables, and their fibers, alive. */
  readonly #fibers = new WaitList<Fiber>();
  #running = 0;
  /** The defects that have not been raised. A failure past the point where the consumer stopped does not matter. */
  readonly #defects = new Set<Exit>();
  #parent!: Parent;
  #wasNotified = false;
  #wake: (() => void) | undefined;

  /**
   * Makes a `fill`. If `look` gives no step, that waits until some work has ended or `notify` is called, or for the
   * milliseconds that `look` gives.
   */
  fill(look: () => Next | number | undefined): AnyIO {
    return withFiber((fiber) => {
      // The fiber itself goes on into the consumer, whose environment and span are not those of the stream.
      const { run, inherited, masked } = fiber;
      this.#parent = { run, masked, inherited: { ...inherited, deadline: lastingDeadline(fiber) } };
      this.#wasNotified = false;
      const next = look();
      if (typeof next !== "object") return this.#untilNotified(next);
      if (this.#defects.size > 0) this.#defects.delete(next as Exit);
      return next;
    });
  }

  /** Starts work. `onEnd` must not throw, and is not called once the stream is being closed. */
  start(work: () => AnyIO, onEnd: (exit: Exit) => void): void {
    const fiber: Fiber = new Fiber(this.#parent, (exit) => {
      leave();
      this.#running--;
      if (exit.op === DEFECT) this.#defects.add(exit);
      if (!this.closing) onEnd(exit);
      this.notify();
    });
    const leave = this.#fibers.join(fiber);
    this.#running++;
    fiber.resume(withFiber(() => work()));
  }

  /** Has the waiting pull look again. */
  notify(): void {
    this.#wasNotified = true;
    this.#wake?.();
  }

  /** Cancels the work, waits for it, and then runs `release`. */
  close(release: () => AnyIO): AnyIO {
    const untilIdle: AnyIO = withFiber((fiber) => {
      this.#wasNotified = false;
      if (this.#running > 0) return chain(this.#untilNotified(), () => untilIdle);
      for (const { data } of this.#defects) fiber.suppress(data);
      return unit;
    });
    const stop = withFiber((fiber) => {
      this.closing = true;
      let reason = fiber.cancellation?.data;
      this.#fibers.drain((member) => member.cancel(reason ??= notNeeded()));
      return untilIdle;
    });
    return finallyDo(stop, release);
  }

  #untilNotified(ms?: number): AnyIO {
    return wait((resume, { run }) => {
      // Work may have ended during the look.
      if (this.#wasNotified) return resume(unit);
      const stopTimer = ms === undefined ? undefined : run.after(ms, () => this.notify());
      const stop = () => {
        this.#wake = undefined;
        stopTimer?.();
      };
      this.#wake = () => {
        stop();
        resume(unit);
      };
      return stop;
    });
  }
}
