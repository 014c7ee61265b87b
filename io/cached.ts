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

/**
 * The field of the environment that holds the work's scope, such as a transaction. Work inside a scope sees changes that
 * may yet be taken back, and work outside may have to wait for its end.
 */
export const SCOPE = "~scope";

/** `IO.ask`, for work whose outcome depends on the scope that it is in. */
export const askInScope: IO<never, object> = /* @__PURE__ */ withFiber(({ inherited }) => {
  inherited.onScopeUse?.();
  return succeed(inherited.env ?? {});
});

const KEEPS = "~keeps";

/** Whether an IO that was made by {@link cached} no longer has this value. Any other IO forgets nothing. */
export const hasForgotten = (io: AnyIO, value: unknown): boolean => Reflect.get(io, KEEPS)?.(value) === false;

const AGAIN = /* @__PURE__ */ Symbol();

/** A run that callers share. */
interface SharedRun {
  readonly task: Task;
  readonly scope: unknown;
  /** The callers who wait to learn whether it depends on its scope. */
  readonly undecided: WaitList<() => void>;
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
  // Work that depends on its scope is shared only within one. Until it shows that it does, one run serves all.
  let isScoped = false;
  const underWay = new Map<unknown, SharedRun>();

  function start({ run, inherited }: Fiber, scope: unknown): SharedRun {
    const undecided = new WaitList<() => void>();
    const decide = () => undecided.drain((wake) => wake());
    const onScopeUse = () => {
      isScoped = true;
      decide();
    };
    // It may outlive this caller, so it does not take its deadline.
    const task = new Task({ run, inherited: { ...inherited, deadline: undefined, onScopeUse } }, io, (exit) => {
      const mayKeep = exit.op === SUCCESS && !(isScoped && scope);
      if (forget(shared) && mayKeep) kept = { exit, until: now() + ttl };
      decide();
    });
    const shared: SharedRun = { task, scope, undecided, callers: 0, wasRaised: false };
    underWay.set(scope, shared);
    return shared;
  }

  /** Tells whether the run was still the one under way. */
  function forget(shared: SharedRun): boolean {
    return underWay.get(shared.scope) === shared && underWay.delete(shared.scope);
  }

  const attempt = withFiber((fiber) => {
    if (kept && now() < kept.until) return kept.exit;
    kept = undefined;
    const scope = Reflect.get(fiber.inherited.env ?? {}, SCOPE);
    const shared = (isScoped ? underWay.get(scope) : underWay.values().next().value) ?? start(fiber, scope);
    const { task, undecided } = shared;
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
    const untilDecided = wait((resume) => isScoped || task.exit ? resume(unit) : undecided.join(() => resume(unit)));
    return chain(untilDecided, () => {
      if (isScoped) fiber.inherited.onScopeUse?.();
      return isScoped && shared.scope !== scope ? succeed(AGAIN) : task.join();
    });
  });
  const get: Step = chain(attempt, (value) => value === AGAIN ? get : succeed(value));
  return Object.assign(get, {
    invalidate(): void {
      kept = undefined;
      underWay.clear();
    },
    [KEEPS]: (value: unknown) => kept !== undefined && kept.exit.data === value && now() < kept.until,
  });
}
