// An IO at run time: a tree of steps. One class with one shape keeps every access in the run loop monomorphic.

import { Once } from "../option/_protocol.ts";
import type { Fiber } from "./_fiber.ts";
import type { AnyIO, IO } from "./io.ts";
import { run } from "./run.ts";

// The four ways to end. Such a step is called an exit, and its `data` is the value, error, thrown value or reason.
export const SUCCESS = 0;
export const FAILURE = 1;
export const DEFECT = 2;
export const CANCELLED = 3;
/** `fn()` gives the value. */
export const SYNC = 4;
/** `fn(fiber)` gives the step to go on with. */
export const SUSPEND = 5;
/** `fn(context)` gives a promise. `data`, if any, turns its rejection into a failure. */
export const PROMISE = 6;
/** `fn(resume, fiber)` starts to wait. See {@link wait}. */
export const WAIT = 7;
/** `fn(...data)` gives a generator. */
export const GENERATE = 8;
// These run the step in `data`, and wait on the fiber's stack for its outcome.
export const MAP = 9;
export const FLAT_MAP = 10;
export const CATCH = 11;
// These exist only on the stack.
/** `data` is a running generator, and `fn` the count of the fiber's forks when it began. */
export const GENERATOR = 12;
/** `fn(exit)` sees any exit, and gives the step to go on with. */
export const GUARD = 13;

/** One step. It has the type that every IO type accepts, so the public signatures alone say what an IO gives. */
export class Step implements IO<never, never> {
  declare readonly "~types": never;
  declare readonly op: number;
  declare readonly data: unknown;
  declare readonly fn: unknown;

  constructor(op: number, data: unknown, fn?: unknown) {
    this.op = op;
    this.data = data;
    this.fn = fn;
  }

  [Symbol.iterator](): Iterator<Step, never, unknown> {
    return new Once(this);
  }

  then<B, C>(
    onResult?: ((result: never) => B | PromiseLike<B>) | null,
    onDefect?: ((thrown: unknown) => C | PromiseLike<C>) | null,
  ): Promise<B | C> {
    return (run<Step>(this) as Promise<never>).then(onResult, onDefect);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "IO { await it to run it }";
  }
}

/** A step whose `op` is one of the four ways to end. */
export type Exit = Step;

/** Succeeds with nothing. */
export const unit: Exit = /* @__PURE__ */ new Step(SUCCESS, undefined);

/** Builds the next step when it is reached, with the fiber that runs it at hand. */
export function withFiber(fn: (fiber: Fiber) => AnyIO): Step {
  return new Step(SUSPEND, undefined, fn);
}

/** Runs `first`, and then what `next` makes of its value. */
export function chain<A>(first: IO<unknown, A, never>, next: (value: A) => AnyIO): Step {
  return new Step(FLAT_MAP, first, next);
}

/**
 * Waits until `resume` is called with the step to go on with. If `start` returns a function, cancellation calls it and
 * ends the wait. If not, the wait lasts until `resume`.
 */
export function wait(start: (resume: (next: AnyIO) => void, fiber: Fiber) => (() => void) | void): Step {
  return new Step(WAIT, undefined, start);
}

/** Tells an IO from other values, also one that another copy of this library made. */
export function isIO(value: unknown): value is AnyIO {
  return isThenable(value) && typeof (value as Partial<Step>).op === "number" && Symbol.iterator in value;
}

/** Tells whether `await` would wait for the value. It would for an IO. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}
