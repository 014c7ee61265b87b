import type { IO } from "../io.ts";
import { branch } from "./branches.ts";
import { FAILURE } from "./ops.ts";
import { Step } from "./step.ts";

/** `IO.timeout`, with a failure that can say what took too long. */
export function within<E, A, R, F>(ms: number, io: IO<E, A, R>, onTimeout: () => F): IO<E | F, A, R> {
  if (ms === Infinity) return io;
  return branch((branches) => {
    const stopTimer = branches.parent.run.after(ms, () => {
      const error = onTimeout();
      branches.settle(new Step(FAILURE, error), error);
    });
    const fiber = branches.start(io, (exit) => {
      stopTimer();
      branches.settle(exit);
    }, true);
    const { inherited } = fiber;
    fiber.inherited = { ...inherited, deadline: Math.min(inherited.deadline ?? Infinity, Date.now() + ms) };
  });
}
