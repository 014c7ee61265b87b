// How an IO runs: steps, fibers and the scheduler. Only `io/*.ts` and `io/stream/` may use it, but for `start`, which
// the server has for a run without a promise.

export { branch, Branches, notNeeded } from "./branches.ts";
export { bracketExit, defer, finallyDo, handOver } from "./cleanup.ts";
export { effectOf } from "./effect_of.ts";
export { Fiber, type Forks } from "./fiber.ts";
export { apart, Run, together } from "./scheduler.ts";
export {
  CANCELLED,
  CATCH,
  chain,
  DEFECT,
  type Exit,
  FAILURE,
  FLAT_MAP,
  GENERATE,
  MAP,
  PROMISE,
  Step,
  SUCCESS,
  SYNC,
  unit,
  wait,
  withFiber,
} from "./step.ts";
export { Task } from "./task.ts";
export { within } from "./within.ts";
