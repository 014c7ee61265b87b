import { isThenable } from "../../option/_shape/mod.ts";
import { drop, inPlace, then } from "./_answer.ts";
import type { Answer, Call } from "./_call.ts";

/** Cancels a handler's work, waits for the cleanup of its IOs, and then answers in its place. */
export type Stop = (reason: unknown, response: Response) => Promise<unknown>;

/**
 * Gives the answer of a handler that was called with `call`, unless it is stopped first. `arm` is called only if the
 * answer has to be waited for, and what it returns is called when the wait is over.
 */
export function unlessStopped(answer: Answer, call: Call, arm: (stop: Stop) => () => void): Answer {
  if (!isThenable(answer)) return answer;
  const pending = answer instanceof Promise ? answer : then(answer, (response) => response) as Promise<Response>;
  return new Promise((resolve, reject) => {
    let stopped: { readonly reason: unknown } | undefined;
    const disarm = arm(async (reason, response) => {
      stopped = { reason };
      await call.scope.cancel(reason);
      disarm();
      resolve(inPlace(call, response));
    });
    pending.then((response) => {
      if (stopped) return drop(response);
      disarm();
      resolve(response);
    }, (thrown) => {
      if (stopped) return thrown === stopped.reason || console.error(thrown);
      disarm();
      reject(thrown);
    });
  });
}
