import { isIO, isThenable, tagOf } from "../../option/_shape/mod.ts";
import type { AnyIO } from "../io.ts";
import { fromEither, promise } from "../make.ts";
import { chain, unit } from "./step.ts";

/**
 * The work that is left after a callback that was called for its effect alone. An IO is run, a promise is waited for
 * and a Left fails, also that of a promise, so that none of them is dropped. Anything else gives `unit`.
 */
export function effectOf(returned: unknown): AnyIO {
  if (typeof returned !== "object" || returned === null) return unit;
  if (isThenable(returned)) return isIO(returned) ? returned as AnyIO : chain(promise(() => returned), effectOf);
  return tagOf(returned) === "Left" ? fromEither(returned as never) : unit;
}
