import type { Either } from "../either/mod.ts";
import { CANCELLED, effectOf, wait, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, IO } from "./io.ts";

/**
 * Adapts an API that takes a callback. At each run, `start` is given `resume`, and the work waits until that is called
 * with the IO or the Either to go on with. Only the first call counts.
 *
 * Cancellation ends the wait. If `start` returned a function, that is called then, as cleanup: an IO or a promise that
 * it returns is waited for. It is not called once `resume` has been.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const target = new EventTarget();
 * const nextPing = IO.callback<never, string>((resume) => {
 *   const listener = (event: Event) => resume(IO.succeed(event.type));
 *   target.addEventListener("ping", listener, { once: true });
 *   return () => target.removeEventListener("ping", listener);
 * });
 *
 * const waiting = IO.run(nextPing);
 * target.dispatchEvent(new Event("ping"));
 * assertEquals(await waiting, Either.right("ping"));
 * ```
 */
export function callback<E = never, A = void, R = unknown>(
  start: (resume: (next: IO<E, A, R> | Either<E, A>) => void) => (() => unknown) | void,
): IO<E, A, R> {
  return withFiber((fiber) => {
    let stop: unknown;
    let resumed: { readonly next: AnyIO } | undefined;
    fiber.guard((exit) => {
      if (exit.op !== CANCELLED || resumed || typeof stop !== "function") return exit;
      fiber.cleanUpAfter(exit);
      return effectOf(stop());
    });
    return wait((resume) => {
      let started = false;
      stop = start((next) => {
        if (resumed) return;
        resumed = { next: next as AnyIO };
        if (started) resume(resumed.next);
      });
      // Only now may the fiber go on, since `start` could have thrown after its call.
      started = true;
      return resumed ? resume(resumed.next) : () => {};
    });
  });
}
