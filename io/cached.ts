import { checkDuration } from "../either/_message/mod.ts";
import { now } from "../function/_time/mod.ts";
import { defer, type Exit, type Fiber, SUCCESS, Task, unit, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";

/** An IO that remembers its value. */
export interface Cached<out E, out A, in R = unknown> extends IO<E, A, R> {
  /** Forgets the value, and that of a run under way, whose callers still get it. The next caller starts afresh. */
  readonly invalidate: () => void;
}

/** The field of the environment in which `io/sql` keeps the transaction that work is inside of. */
export const TRANSACTION = "~transaction";

type Env = { readonly [TRANSACTION]?: unknown } | undefined;

/** A run that callers share. */
interface Shared {
  readonly task: Task;
  callers: number;
}

/**
 * Makes an IO that remembers the value of `io` for `ttl` milliseconds, or for ever. A failure is not remembered.
 *
 * Callers that arrive together share one run, which has the environment of the first. It is cancelled only when all of
 * them are. Callers in a SQL transaction share a run only with each other, and a value that was read in it is not kept.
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
export function cached<T extends AnyIO>(io: T, ttl: number = Infinity): Cached<FailureOf<T>, SuccessOf<T>, EnvOf<T>> {
  checkDuration("ttl", ttl);
  let kept: { exit: Exit; until: number } | undefined;
  // By transaction. A run from outside one may be waiting for its connection, and a run inside sees its changes.
  const underWay = new Map<unknown, Shared>();

  function start({ run, env, span }: Fiber, transaction: unknown): Shared {
    let isPrivate = false;
    const get = () => (isPrivate = true, transaction);
    const watched = transaction
      ? Object.defineProperties({}, {
        ...Object.getOwnPropertyDescriptors(env),
        [TRANSACTION]: { get, enumerable: true },
      })
      : env;
    // It may outlive this caller, so it does not take its deadline.
    const task = new Task({ run, env: watched, span }, io, (exit) => {
      if (forget(transaction, shared) && exit.op === SUCCESS && !isPrivate) kept = { exit, until: now() + ttl };
    });
    const shared: Shared = { task, callers: 0 };
    underWay.set(transaction, shared);
    return shared;
  }

  const forget = (transaction: unknown, shared: Shared) =>
    underWay.get(transaction) === shared && underWay.delete(transaction);

  const get = withFiber((fiber) => {
    if (kept && now() < kept.until) return kept.exit;
    kept = undefined;
    const transaction = (fiber.env as Env)?.[TRANSACTION];
    const shared = underWay.get(transaction) ?? start(fiber, transaction);
    shared.callers++;
    defer(fiber, () => {
      if (--shared.callers > 0 || shared.task.exit) return unit;
      forget(transaction, shared);
      shared.task.cancel(fiber.cancellation?.data);
      return shared.task.ended();
    });
    return shared.task.join();
  });
  return Object.assign(get, {
    invalidate(): void {
      kept = undefined;
      underWay.clear();
    },
  });
}
