import { checkDuration } from "../either/_message/mod.ts";
import { unit, wait } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";

/**
 * Waits for `ms` milliseconds, however many. Cancellation ends the wait and clears its timer.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const winner = IO.race([pipe(IO.sleep(1), IO.map(() => "short")), IO.sleep(2 ** 31)]);
 * assertEquals(await winner, Either.right("short"));
 * ```
 */
export function sleep(ms: number): IO<never, void> {
  checkDuration("The time to sleep", ms);
  return wait((resume, { run }) => run.after(ms, () => resume(unit)));
}

/** Waits until it is cancelled, and keeps the process alive meanwhile. */
export const never: IO<never, never> = /* @__PURE__ */ sleep(Infinity) as IO<never, never>;
