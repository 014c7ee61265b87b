import type { Left } from "../../either/mod.ts";
import { isIO, isThenable, tagOf } from "../../option/_shape/mod.ts";
import type { AnyIO } from "../io.ts";
import { FAILURE, PROMISE } from "./ops.ts";
import { chain, Step, unit } from "./step.ts";

/**
 * The work that is left after a callback that was called for its effect alone. An IO is run, a promise is waited for
 * and a Left fails, also that of a promise, so that none of them is dropped. Anything else gives `unit`.
 */
export function effectOf(returned: unknown): AnyIO {
  if (typeof returned !== "object" || returned === null) return unit;
  if (isThenable(returned)) {
    return isIO(returned) ? returned as AnyIO : chain(new Step(PROMISE, undefined, () => returned), effectOf);
  }
  return tagOf(returned) === "Left" ? new Step(FAILURE, (returned as Left<unknown>).left) : unit;
}
