import type { Either } from "../either/mod.ts";
import * as IO from "../io/mod.ts";

/**
 * Starts `io` as a run of its own, and hands `resume` how it ended. The function that it gives cancels that run, and
 * waits for its cleanup.
 */
export function runApart<E, A>(
  io: IO.IO<E, A>,
  resume: (next: IO.IO<E, A> | Either<E, A>) => void,
  env?: object,
): () => Promise<void> {
  const controller = new AbortController();
  const ended = IO.run(io, { signal: controller.signal, env }).then(resume, (thrown) =>
    resume(IO.sync(() => {
      throw thrown;
    })));
  return () => {
    controller.abort();
    return ended;
  };
}
