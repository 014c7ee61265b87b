import type { Outcome } from "../io.ts";
import { DEFECT, FAILURE, SUCCESS } from "./ops.ts";

/**
 * An exit or a frame that the run loop makes for itself. It has the fields of a Step, in the same order, so the loop
 * reads both alike. It lacks the `then` that runs an IO, and so the loop needs nothing that needs the loop.
 */
export class Frame {
  declare readonly op: number;
  declare readonly data: unknown;
  declare readonly fn: unknown;

  constructor(op: number, data: unknown, fn?: unknown) {
    this.op = op;
    this.data = data;
    this.fn = fn;
  }
}

/** A frame or a step whose `op` is one of the four ways to end. */
export type Exit = Frame;

/** An exit as users see it. */
export function outcomeOf({ op, data }: Exit): Outcome<never, never> {
  if (op === SUCCESS) return { _tag: "Success", value: data as never };
  if (op === FAILURE) return { _tag: "Failure", error: data as never };
  return op === DEFECT ? { _tag: "Defect", thrown: data } : { _tag: "Cancelled", reason: data };
}
