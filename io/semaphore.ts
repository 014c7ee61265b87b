import { checkCount } from "../either/_message/mod.ts";
import { AdmissionQueue, chain, withFiber } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";

/** Runs the IO that it is given once a permit is free, and holds the permit until that IO has ended. */
export type Semaphore = <E, A, R>(self: IO<E, A, R>) => IO<E, A, R>;

/**
 * Makes a limit that separate pieces of work share, even across runs. Permits go out in the order of asking. It is not
 * reentrant: work that holds the last permit and asks for another waits for ever.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const oneAtATime = IO.semaphore(1);
 * const log: string[] = [];
 * const job = IO.fn(function* (name: string) {
 *   log.push(`${name} starts`);
 *   yield* IO.sleep(1);
 *   log.push(`${name} ends`);
 * });
 * await IO.all([oneAtATime(job("a")), oneAtATime(job("b"))]);
 * assertEquals(log, ["a starts", "a ends", "b starts", "b ends"]);
 * ```
 */
export function semaphore(permits: number): Semaphore {
  checkCount("permits", permits, 1);
  let free = permits;
  const askers = new AdmissionQueue(() => free);

  return (self) =>
    withFiber((fiber) => {
      let holds = false;
      fiber.guard((exit) => {
        if (holds) {
          free++;
          askers.admit();
        }
        return exit;
      });
      const take = askers.pass(() => {
        holds = true;
        free--;
      });
      return chain(take, () => self);
    });
}
