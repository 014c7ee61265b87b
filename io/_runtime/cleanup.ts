import type { AnyIO, IO } from "../io.ts";
import type { Exit } from "./exit.ts";
import type { Fiber } from "./fiber.ts";
import { DEFECT, SUCCESS } from "./ops.ts";
import { chain, Step, unit, withFiber } from "./step.ts";

/**
 * Runs `cleanup`, uncancelled, after the step that the fiber runs next. What that step forked is stopped first, since
 * it may use what is about to be released. Work that was cancelled has no result, so `cleanup` is told of none.
 */
export function defer(fiber: Fiber, cleanup: (exit: Exit) => AnyIO): void {
  const mark = fiber.forks?.count ?? 0;
  fiber.guard((exit) => {
    const { forks, masked } = fiber;
    if (forks && forks.count > mark) {
      fiber.cleanUpAfter(exit);
      return chain(forks.stopSince(mark), () => cleanup(fiber.unlessStopping(exit, masked)));
    }
    let rest: AnyIO;
    try {
      rest = cleanup(fiber.unlessStopping(exit));
    } catch (thrown) {
      rest = new Step(DEFECT, thrown);
    }
    // With nothing left to do, no step starts, so no cancellation can come between a value and its taker.
    if (rest === unit) return fiber.unlessStopping(exit);
    fiber.cleanUpAfter(exit);
    return rest;
  });
}

/** `IO.bracket`, with a `release` that is told how `use` ended. */
export function bracketExit<A>(
  acquire: IO<unknown, A, never>,
  use: (resource: A) => AnyIO,
  release: (resource: A, exit: Exit) => AnyIO,
): Step {
  return withFiber((fiber) => {
    fiber.mask((acquired) => {
      if (acquired.op !== SUCCESS) return acquired;
      defer(fiber, (exit) => release(acquired.data as A, exit));
      return withFiber(() => use(acquired.data as A));
    });
    return acquire;
  });
}

/** `IO.ensuring`, with a cleanup that is built when it is due. */
export function finallyDo(io: AnyIO, cleanup: (exit: Exit) => AnyIO): Step {
  return withFiber((fiber) => {
    defer(fiber, cleanup);
    return io;
  });
}
