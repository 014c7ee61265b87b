// An IO at run time: a tree of steps. One class with one shape keeps every access in the run loop quick.

import { Once } from "../../option/_shape/mod.ts";
import type { IO } from "../io.ts";
import type { Fiber, Next, StartWaiting } from "./fiber.ts";
import { FLAT_MAP, SUCCESS, SUSPEND, WAIT } from "./ops.ts";
import { toPromise } from "./start.ts";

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
    return (toPromise(this) as Promise<never>).then(onResult, onDefect);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "IO { await it to run it }";
  }
}

/** Succeeds with nothing. */
export const unit: Step = /* @__PURE__ */ new Step(SUCCESS, undefined);

/** Builds the next step when it is reached, with the fiber that runs it at hand. */
export function withFiber(fn: (fiber: Fiber) => Next): Step {
  return new Step(SUSPEND, undefined, fn);
}

/** Runs `first`, and then what `next` makes of its value. */
export function chain<A>(first: IO<unknown, A, never>, next: (value: A) => Next): Step {
  return new Step(FLAT_MAP, first, next);
}

/**
 * Waits until `resume` is called with the step to go on with. If `start` returns a function, cancellation calls it and
 * ends the wait. If not, the wait lasts until `resume`.
 */
export function wait(start: StartWaiting): Step {
  return new Step(WAIT, undefined, start);
}
