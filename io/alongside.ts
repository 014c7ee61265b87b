import { CANCELLED, chain, defer, type Exit, notNeeded, SUCCESS, Task, unit, wait, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO } from "./io.ts";
import { race } from "./race.ts";
import { ON_REPLACED_FAILURE } from "./resource.ts";

/**
 * Runs `background` for as long as the work runs. If it fails or throws, the work is cancelled, and that is the result.
 * If it succeeds, the work goes on.
 *
 * `background` is cancelled only when the work's own cleanup is over, and is then waited for. So that cleanup may close
 * a queue which an `uncancellable` background then drains.
 *
 * @example
 * ```ts
 * import { IO, Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const jobs = IO.queue<number>(10);
 * const done: number[] = [];
 * const worker = IO.gen(function* () {
 *   for (let job; Option.isSome(job = yield* jobs.take());) done.push(job.value);
 * });
 *
 * await pipe(IO.forEach([1, 2], jobs.offer), IO.ensuring(IO.sync(jobs.close)), IO.alongside(IO.uncancellable(worker)));
 * assertEquals(done, [1, 2]);
 * ```
 */
export function alongside<T extends AnyIO>(
  background: T,
): <E, A, R>(self: IO<E, A, R>) => IO<E | FailureOf<T>, A, R & EnvOf<T>> {
  return (self) =>
    withFiber((fiber) => {
      // It is no branch, so a cancellation does not reach it before the work's cleanup is over.
      const task = new Task(fiber, background);
      defer(fiber, (outcome) => {
        let lost: Exit | undefined;
        const onReplaced = (exit: Exit) => lost ? fiber.suppress(exit.data) : lost = exit;
        task.cancel(Object.defineProperty(notNeeded(), ON_REPLACED_FAILURE, { value: onReplaced }));
        return chain(task.ended(), () => {
          const exit = lost ?? task.exit!;
          return exit.op === SUCCESS || exit.op === CANCELLED || exit.data === outcome.data ? unit : exit;
        });
      });
      return race([chain(task.join(), () => wait(() => () => {})), self]);
    });
}
