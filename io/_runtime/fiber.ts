// The run loop. A fiber runs one chain of steps with a stack of its own, and ends with an exit.
//
// Invariants:
// 1. A fiber is in one state at a time: running, queued, paused, waiting or ended. Only a waiting one is resumed.
// 2. Cancellation is a flag. It takes effect where a step starts, unless the fiber is masked. It is not looked at while
//    a value travels up the stack, so a resource that was acquired always reaches the code that will release it.
// 3. Every frame that is pushed is popped, by a value or by an early exit. Guards and generators see both.
// 4. A fiber ends only after its branches and forks have ended.
// 5. The step that a callback of `withFiber`, a `suspend` or a guard gives starts with no pause. So nothing comes
//    between a look at shared state there and the wait, the guard or the effect that acts on it. A fiber pauses only
//    where a loop can be: after a wait, before a `suspend`, and before the step of a `flatMap`, a generator or a catch.

import { isThenable, tagOf } from "../../option/_shape/mod.ts";
import type { AnyIO, Context } from "../io.ts";
import { Awaiter } from "./awaiter.ts";
import { LazyContext } from "./context.ts";
import { type Exit, Frame } from "./exit.ts";
import * as Op from "./ops.ts";
import type { Run } from "./scheduler.ts";
import { closeTraced } from "./trace.ts";

type Callback = (value?: unknown) => unknown;

/** What a fiber can go on with. */
export type Next = AnyIO | Exit;

/** Starts a wait. See `wait`. */
export type StartWaiting = (resume: (next: Next) => void, fiber: Fiber) => (() => void) | void;

/** Fibers that run side by side, for a parent that waits for them. See `Branches`. */
interface BranchGroup {
  readonly parent: Fiber;
  readonly running: ReadonlySet<Fiber>;
  settle(exit: Exit, reason?: unknown, spared?: Fiber): boolean;
}

/** The fibers that were forked and are not over. `fork.ts` makes one for a fiber at its first fork. */
export interface Forks {
  /** Cancels those started after `mark`, and waits for them. */
  stopSince(mark: number): AnyIO;
  /** Settles all of them, as their owner is about to end with `exit`. */
  ownerEnds(exit: Exit): Next;
  /** The number of the latest fork, and so a mark for `stopSince`. */
  readonly count: number;
}

/** What a fiber hands on to those that it starts. */
export interface Inherited {
  readonly env?: object | undefined;
  /** When the nearest timeout around it expires. */
  readonly deadline?: number | undefined;
  /** The OpenTelemetry context of the innermost `span` around it. */
  readonly span?: unknown;
  /** Tells the `cached` around it that the work depends on its scope. */
  readonly onScopeUse?: (() => void) | undefined;
}

/** Where a new fiber belongs: a fiber, or what was noted of one. */
export interface Parent {
  readonly run: Run;
  readonly inherited: Inherited;
  readonly masked?: boolean;
}

export class Fiber {
  readonly run: Run;
  /** It is replaced and never changed, since the fibers that this one has started share it. */
  inherited: Inherited;
  /** While true, cancellation is noted but has no effect. */
  masked = false;
  /** The exit that cancellation leads to, once it was asked for. */
  cancellation: Exit | undefined;
  /** The fibers that this one is waiting for. Cancelling it cancels them. */
  branches: BranchGroup | undefined;
  /** The branches that this fiber is one of. */
  siblings: BranchGroup | undefined;
  forks: Forks | undefined;
  /** How many frames on the stack would handle a failure. */
  catches = 0;
  /** How many would handle a defect. */
  defectCatches = 0;
  /** The scheduler's link. */
  nextReady: Fiber | undefined;

  readonly #stack: Frame[] = [];
  readonly #onEnd: (exit: Exit) => void;
  #next: unknown;
  /** Whether invariant 5 allows a pause before the next step. */
  #mayPause = true;
  /** Set only during a wait that cancellation may end: the promise that is waited for, or what stops another wait. */
  #stopWaiting: Promise<unknown> | (() => void) | undefined;
  #controller: AbortController | undefined;
  #context: Context | undefined;
  #awaiter: Awaiter | undefined;

  /** Makes a fiber that inherits from `parent`. It starts at the first {@link resume}. */
  constructor(parent: Parent, onEnd: (exit: Exit) => void) {
    if (!parent.run.scheduleFirst) {
      throw new TypeError("Cannot start the work: it runs inside an IO of an older copy of Penstock. Use one version");
    }
    this.run = parent.run;
    this.inherited = parent.masked ? { ...parent.inherited, deadline: undefined } : parent.inherited;
    this.#onEnd = onEnd;
  }

  /** Whether cancellation was asked for and may take effect. */
  get stopping(): boolean {
    return this.cancellation !== undefined && !this.masked;
  }

  /** The signal and the deadline. The signal is made only when it is read. */
  get context(): Context {
    if (this.masked) return new LazyContext(() => new AbortController().signal, undefined);
    return this.#context ??= new LazyContext(() => {
      this.#controller = new AbortController();
      if (this.cancellation) this.#controller.abort(this.cancellation.data);
      return this.#controller.signal;
    }, this.inherited.deadline);
  }

  /** Goes on with `next`. See `schedule` for `inContext`. */
  resume(next: Next, inContext?: boolean): void {
    this.#stopWaiting = undefined;
    this.#next = next;
    this.run.schedule(this, inContext);
  }

  /** Goes on with `next` before any other fiber, so that no sibling overtakes a value that is on its way out. */
  resumeFirst(next: Next): void {
    this.#next = next;
    this.run.scheduleFirst(this);
  }

  /** Asks this fiber and its branches to stop. All are marked before any of them runs again. */
  cancel(reason: unknown): void {
    if (this.cancellation) return;
    const cancellation = new Frame(Op.CANCELLED, reason);
    const reached: Fiber[] = [this];
    for (const fiber of reached) {
      fiber.cancellation = cancellation;
      if (!fiber.masked) fiber.branches?.running.forEach((branch) => branch.cancellation || reached.push(branch));
    }
    for (const fiber of reached) fiber.abort(reason);
  }

  /** The second half of `cancel`, for one fiber that it has marked. */
  abort(reason: unknown): void {
    this.#controller?.abort(reason);
    this.#interrupt();
  }

  /** Has `handler` see the exit of the step that runs next, and choose how to go on. */
  guard(handler: (exit: Exit) => Next): void {
    this.#stack.push(new Frame(Op.GUARD, undefined, handler));
  }

  /** Masks the step that runs next. `after` sees its exit, with the mask as it was before. */
  mask(after: (exit: Exit) => Next): void {
    const { masked } = this;
    this.masked = true;
    this.guard((exit) => {
      this.masked = masked;
      return after(exit);
    });
  }

  /** Gives `exit`, unless a cancellation that came during a mask must now replace it. */
  unlessStopping(exit: Exit, masked: boolean = this.masked): Exit {
    return this.cancellation && !masked && exit.op !== Op.DEFECT ? this.cancellation : exit;
  }

  /** Masks the step that runs next, as the cleanup after `exit`. If both went wrong, `exit` stands. */
  cleanUpAfter(exit: Exit): void {
    this.mask((cleanup) => {
      if (cleanup.op === Op.SUCCESS) return this.unlessStopping(exit);
      if (exit.op === Op.SUCCESS && !this.stopping) return cleanup;
      this.suppress(cleanup.data);
      return this.unlessStopping(exit);
    });
  }

  /** Reports an error that cannot be the outcome, because another one is. */
  suppress(error: unknown): void {
    try {
      (this.run.onSuppressed ?? console.error)(error);
    } catch (thrown) {
      console.error(error, thrown);
    }
  }

  /** Runs until the fiber waits, pauses or ends. Only the scheduler calls this. */
  advance(): void {
    let step = this.#next;
    this.#next = undefined;
    for (;;) {
      try {
        return this.#loop(step as Frame);
      } catch (thrown) {
        step = new Frame(Op.DEFECT, thrown);
      }
    }
  }

  #loop(step: Frame): void {
    const { run } = this;
    const stack = this.#stack;
    this.#mayPause = true;

    // Down: take the step apart until it gives a value.
    down: for (;;) {
      if (--run.steps < 0 && (this.#mayPause || mayRecur(step)) && run.pauses(this)) {
        this.#next = step;
        return;
      }
      this.#mayPause = false;
      if (this.cancellation !== undefined && !this.masked && step?.op !== Op.DEFECT) step = this.cancellation;

      let value: unknown;
      switch (step?.op) {
        case Op.SUCCESS:
          value = step.data;
          break;
        case Op.FLAT_MAP:
        case Op.MAP:
        case Op.CATCH:
          if (step.op === Op.CATCH) this.catches++;
          stack.push(step);
          step = step.data as Frame;
          continue;
        case Op.SUSPEND:
          step = (step.fn as Callback)(this) as Frame;
          continue;
        case Op.PROMISE:
          return this.#await(step);
        case Op.SYNC:
          value = (step.fn as Callback).call(undefined);
          // The callback itself may have aborted the run's signal.
          if (this.cancellation !== undefined && !this.masked) continue;
          break;
        case Op.GENERATE: {
          const generator = Reflect.apply(step.fn as Callback, undefined, step.data as unknown[]);
          stack.push(new Frame(Op.GENERATOR, generator, run.nextSerial()));
          break;
        }
        case Op.WAIT:
          return this.#wait(step);
        case Op.FAILURE:
        case Op.DEFECT:
        case Op.CANCELLED: {
          const next = this.#unwind(step);
          if (next === this) return;
          step = next as Frame;
          continue;
        }
        default:
          step = fromOther(step);
          continue;
      }

      // Up: hand the value to the frames, until one of them gives a new step.
      for (;;) {
        const frame = stack.pop();
        switch (frame?.op) {
          case Op.FLAT_MAP:
            step = call(frame, value) as Frame;
            this.#mayPause = true;
            continue down;
          case Op.MAP:
            value = call(frame, value);
            break;
          case Op.GENERATOR: {
            const result = (frame.data as Generator).next(value);
            value = result.value;
            if (result.done) break;
            stack.push(frame);
            step = value as Frame;
            this.#mayPause = true;
            continue down;
          }
          case Op.GUARD: {
            const exit = new Frame(Op.SUCCESS, value);
            step = (frame.fn as Callback)(exit) as Frame;
            if (step === exit) break; // The same value travels on: invariant 2.
            continue down;
          }
          case Op.CATCH:
            this.catches--;
            break;
          case undefined:
            return this.#end(new Frame(Op.SUCCESS, value));
        }
      }
    }
  }

  /** Pops frames for an early exit. Gives the step to go on with, or the fiber itself if no frame is left. */
  #unwind(exit: Exit): unknown {
    if (exit.op !== Op.CANCELLED) Fiber.#announce(this, exit);
    const stack = this.#stack;
    for (let frame = stack.pop(); frame; frame = stack.pop()) {
      if (frame.op === Op.GUARD) return call(frame, exit);
      if (frame.op === Op.GENERATOR) return this.#close(frame, exit);
      if (frame.op !== Op.CATCH) continue;
      this.catches--;
      if (exit.op !== Op.FAILURE) continue;
      this.#mayPause = true;
      return call(frame, exit.data);
    }
    this.#end(exit);
    return this;
  }

  /** If nothing can catch the exit, sibling branches are stopped now, and not only after this fiber's cleanup. */
  static #announce(fiber: Fiber, exit: Exit): void {
    while (
      !fiber.masked && !fiber.cancellation && (exit.op === Op.DEFECT ? fiber.defectCatches : fiber.catches) === 0
    ) {
      if (!fiber.siblings?.settle(exit, undefined, fiber)) return;
      fiber = fiber.siblings.parent;
    }
  }

  /** Closes a generator. Its `finally` blocks may yield. They run as cleanup, so whatever they do, `exit` stands. */
  #close(frame: Frame, exit: Exit): unknown {
    const mark = frame.fn as number;
    if (mark > 0 && this.forks && this.forks.count > mark) {
      // Its forks may use what it is about to release, so they stop first. Then `exit` comes back to this frame.
      this.#stack.push(new Frame(Op.GENERATOR, frame.data, -mark));
      this.cleanUpAfter(exit);
      return this.forks.stopSince(mark);
    }
    this.cleanUpAfter(exit);
    const { op, data } = exit;
    // A timeout cancels with its own failure, which so learns where the work was waiting.
    const result = data instanceof Error && (op !== Op.CANCELLED || tagOf(data) === "TimeoutError")
      ? closeTraced(frame.data as Generator, data, Math.abs(mark), this.run)
      : (frame.data as Generator).return(undefined);
    if (result.done) return new Frame(Op.SUCCESS, undefined);
    this.#stack.push(frame);
    return result.value;
  }

  #end(exit: Exit): void {
    const { forks, cancellation } = this;
    if (forks) {
      this.forks = undefined;
      this.cleanUpAfter(exit);
      return this.resume(forks.ownerEnds(exit));
    }
    // Work that was cancelled has no result. A bug in it must still come to light.
    if (cancellation && exit.op === Op.DEFECT && exit.data !== cancellation.data) this.suppress(exit.data);
    this.#onEnd(cancellation ?? exit);
  }

  #await(step: Frame): void {
    if (!this.#awaiter) this.run.setAnchor();
    let promise: Promise<unknown>;
    try {
      promise = Promise.resolve(call(step, this.context));
    } catch (thrown) {
      promise = Promise.reject(thrown);
    }
    (this.#awaiter ??= new Awaiter(this)).wait(this.#stopWaiting = promise);
    this.#next = step;
    if (this.cancellation !== undefined) this.#interrupt();
  }

  /** Goes on after the promise that it waits for. Only its `Awaiter` calls this. */
  settled(op: number, data: unknown, inContext?: boolean): void {
    const onError = op === Op.DEFECT && (this.#next as Frame).data as Callback | undefined;
    this.resume(onError ? failing(onError, data) : new Frame(op, data), inContext);
  }

  #wait(step: Frame): void {
    let live = true;
    this.run.setAnchor();
    const stop = (step.fn as StartWaiting)((next) => {
      if (!live) return;
      live = false;
      this.resume(next);
    }, this);
    if (!live || !stop) return;
    this.#stopWaiting = () => {
      live = false;
      stop();
    };
    this.#interrupt();
  }

  /** Ends the current wait, if cancellation may. */
  #interrupt(): void {
    const stop = this.#stopWaiting;
    if (!this.stopping || !stop) return;
    if (typeof stop === "function") stop();
    else {
      this.#awaiter!.abandon(stop);
      this.#awaiter = undefined;
    }
    this.resume(this.cancellation!);
  }
}

/** Whether the step is a user's `suspend`, which may give itself again without end. */
function mayRecur(step: Frame): boolean {
  return step?.op === Op.SUSPEND && step.data === Op.MAY_RECUR;
}

/** Makes a failure of what was thrown, in a step, so that a bug in `onError` is a defect. */
function failing(onError: Callback, thrown: unknown): Frame {
  return new Frame(Op.SUSPEND, undefined, () => new Frame(Op.FAILURE, onError(thrown)));
}

/** Calls a step's callback, which must not get the step as its `this`. */
function call({ fn }: Frame, argument: unknown): unknown {
  return (fn as Callback)(argument);
}

/** An Either stands for its exit. Anything else is a mistake. */
function fromOther(value: unknown): Exit {
  const either = value as { _tag?: string; left?: unknown; right?: unknown } | null | undefined;
  if (either?._tag === "Left") return new Frame(Op.FAILURE, either.left);
  if (either?._tag === "Right") return new Frame(Op.SUCCESS, either.right);
  const found = isThenable(value) ? "a promise. Wrap it in IO.tryPromise" : either?._tag ?? typeof value;
  throw new TypeError(`Cannot run the step: expected an IO or an Either, but found ${found}`);
}
