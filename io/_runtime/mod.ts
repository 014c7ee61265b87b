// How an IO runs: steps, fibers and the scheduler. Only `io/*.ts` and `io/stream/` may use it, but for `start`, which
// the server has for a run without a promise.

export { branch, Branches, notNeeded } from "./branches.ts";
export { bracketExit, defer, finallyDo } from "./cleanup.ts";
export { effectOf } from "./effect_of.ts";
export { Fiber, type Forks, type Next, type Parent } from "./fiber.ts";
export { AsyncContextAnchor } from "./anchor.ts";
export { Run, withEmptyQueue } from "./scheduler.ts";
export {
  CANCELLED,
  CATCH,
  DEFECT,
  FAILURE,
  FLAT_MAP,
  GENERATE,
  MAP,
  MAY_RECUR,
  PROMISE,
  SUCCESS,
  SUSPEND,
  SYNC,
} from "./ops.ts";
export { chain, Step, unit, wait, withFiber } from "./step.ts";
export { type Exit, outcomeOf } from "./exit.ts";
export { start, toPromise } from "./start.ts";
export { Task } from "./task.ts";
export { endTrace, inheritTrace, tracedFrames } from "./trace.ts";
export { AdmissionQueue } from "./admission.ts";
export { within } from "./within.ts";
