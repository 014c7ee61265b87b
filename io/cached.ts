import { WaitList } from "../_internal/mod.ts";
import { checkDuration } from "../either/_message/mod.ts";
import { now } from "../function/_time/mod.ts";
import {
  chain,
  DEFECT,
  defer,
  type Exit,
  type Fiber,
  type Step,
  SUCCESS,
  Task,
  unit,
  wait,
  withFiber,
} from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { succeed } from "./make.ts";

/** An IO that remembers its value. */
export interface Cached<out E, out A, in R = unknown> extends IO<E, A, R> {
  /** Forgets the value, and that of a run under way, whose callers still get it. The next caller starts afresh. */
  readonly invalidate: () => void;
}

/** The field of the environment in which `io/sql` keeps the transaction that work is inside of. */
export const TRANSACTION = "~transaction";

/** `IO.ask`, for a SQL statement that is about to run. */
export const askForStatement: IO<never, object> = /* @__PURE__ */ withFiber((fiber) => {
  fiber.onStatement?.();
  return succeed(fiber.env ?? {});
});

const AGAIN = /* @__PURE__ */ Symbol();

type Env = { readonly [TRANSACTION]?: unknown } | undefined;

/** A run that callers share. */
interface Shared {
  readonly task: Task;
  readonly transaction: unknown;
  /** Who waits for its first SQL statement, or else its end. */
  readonly watchers: WaitList<() => void>;
  callers: number;
  /** Whether a caller has ended as the task did. If none has, its defect must be reported. */
  wasRaised: boolean;
}

/**
 * Makes an IO that remembers the value of `io` for `ttl` milliseconds, or for ever. A failure is not remembered.
 *
 * Callers that arrive together share one run, which has the environment of the first. It is cancelled only when all of
 * them are. Work that runs SQL is shared only within a transaction, and a value that it read in one is not kept.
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
  // Work that runs SQL is shared only within a transaction: a run outside one may be waiting for its connection, and a run
  // inside sees its changes. Until the first statement, one run serves all.
  let runsSql = false;
  const underWay = new Map<unknown, Shared>();

  function start({ run, env, span }: Fiber, transaction: unknown): Shared {
    const watchers = new WaitList<() => void>();
    const tell = () => {
      while (watchers.size > 0) watchers.shift()!();
    };
    const onStatement = () => {
      runsSql = true;
      tell();
    };
    // It may outlive this caller, so it does not take its deadline.
    const task = new Task({ run, env, span, onStatement }, io, (exit) => {
      if (forget(shared) && exit.op === SUCCESS && !(runsSql && transaction)) kept = { exit, until: now() + ttl };
      tell();
    });
    const shared: Shared = { task, transaction, watchers, callers: 0, wasRaised: false };
    underWay.set(transaction, shared);
    return shared;
  }

  const forget = (shared: Shared) => underWay.get(shared.transaction) === shared && underWay.delete(shared.transaction);

  const attempt = withFiber((fiber) => {
    if (kept && now() < kept.until) return kept.exit;
    kept = undefined;
    const transaction = (fiber.env as Env)?.[TRANSACTION];
    const shared = (runsSql ? underWay.get(transaction) : underWay.values().next().value) ?? start(fiber, transaction);
    const { task, watchers } = shared;
    shared.callers++;
    defer(fiber, (exit) => {
      shared.wasRaised ||= exit === task.exit;
      if (--shared.callers > 0) return unit;
      if (task.exit?.op === DEFECT && !shared.wasRaised) fiber.suppress(task.exit.data);
      if (task.exit) return unit;
      forget(shared);
      task.cancel(fiber.cancellation?.data);
      return task.ended();
    });
    const untilKnown = wait((resume) => runsSql || task.exit ? resume(unit) : watchers.join(() => resume(unit)));
    return chain(untilKnown, () => {
      if (runsSql) fiber.onStatement?.();
      return runsSql && shared.transaction !== transaction ? succeed(AGAIN) : task.join();
    });
  });
  const get: Step = chain(attempt, (value) => value === AGAIN ? get : succeed(value));
  return Object.assign(get, {
    invalidate(): void {
      kept = undefined;
      underWay.clear();
    },
  });
}
