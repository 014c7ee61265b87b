import { checkDuration } from "../either/_message/mod.ts";
import { now } from "../function/_time/mod.ts";
import { defer, type Exit, SUCCESS, Task, unit, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";

/**
 * Makes an IO that remembers the value of `io` for `ttl` milliseconds, or for ever. A failure is not remembered.
 *
 * Callers that arrive together share one run, which has the environment of the first. It is cancelled only when all of
 * them are.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let fetched = 0;
 * const token = IO.cached(IO.sync(() => `token ${++fetched}`), 60_000);
 * assertEquals(await IO.all([token, token]), Either.right(["token 1", "token 1"]));
 * ```
 */
export function cached<T extends AnyIO>(io: T, ttl: number = Infinity): IO<FailureOf<T>, SuccessOf<T>, EnvOf<T>> {
  checkDuration("ttl", ttl);
  let kept: { exit: Exit; until: number } | undefined;
  let current: { task: Task; callers: number } | undefined;

  return withFiber((fiber) => {
    if (kept && now() < kept.until) return kept.exit;
    kept = undefined;
    const shared = current ??= {
      callers: 0,
      // It may outlive this caller, so it does not take its deadline.
      task: new Task({ run: fiber.run, env: fiber.env, span: fiber.span }, io, (exit) => {
        if (current === shared) current = undefined;
        if (exit.op === SUCCESS) kept = { exit, until: now() + ttl };
      }),
    };
    shared.callers++;
    defer(fiber, () => {
      if (--shared.callers > 0 || shared.task.exit) return unit;
      current = undefined;
      shared.task.cancel(fiber.cancellation?.data);
      return shared.task.ended();
    });
    return shared.task.join();
  });
}
