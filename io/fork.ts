import { WaitList } from "../_internal/mod.ts";
import { type Either, left, right } from "../either/mod.ts";
import { none, type Option, some } from "../option/mod.ts";
import {
  CANCELLED,
  chain,
  DEFECT,
  type Exit,
  FAILURE,
  type Fiber,
  type Forks,
  SUCCESS,
  Task,
  unit,
  wait,
  withFiber,
} from "./_runtime/mod.ts";
import { forEach } from "./for_each.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { succeed } from "./make.ts";

/** Work that runs in the background. */
export interface Future<out E, out A> {
  /** Waits for the work, and ends as it ended. Joining work that was cancelled is a defect. */
  join(): IO<E, A>;
  /** Cancels the work, and waits for its cleanup. After the work has ended, it does nothing. */
  cancel(): IO<never, void>;
  /** Gives the result without waiting, or None if there is none: the work still runs, or was cancelled. */
  poll(): IO<never, Option<Either<E, A>>>;
}

/**
 * Starts work in the background, and gives a handle to it.
 *
 * The work cannot outlive its owner. It is cancelled and waited for when the run or the fork that started it ends,
 * before the cleanup of a `bracket` or `ensuring` around it, and when a generator or a branch that started it ends
 * early.
 *
 * A failure that nobody joined or polled goes to the run's `onSuppressed` at that point, or sooner if 1,000 later ones
 * are unseen too. A defect goes there at once, unless somebody is waiting for the work.
 *
 * A generator that returns leaves its forks running, so give a fork its resources through `bracket`, and not through a
 * `using` declaration.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const program = IO.gen(function* () {
 *   const slow = yield* IO.fork(pipe(IO.sleep(5), IO.map(() => 2)));
 *   const quick = yield* IO.succeed(1);
 *   return quick + (yield* slow.join());
 * });
 * assertEquals(await program, Either.right(3));
 * ```
 */
export function fork<T extends AnyIO>(io: T): IO<never, Future<FailureOf<T>, SuccessOf<T>>, EnvOf<T>> {
  // The caller is queued behind the new fiber, so that the work has started when the caller goes on.
  return wait((resume, fiber) => resume(succeed(futureOf(ForkSet.of(fiber).start(io)))));
}

interface Fork {
  readonly task: Task;
  owner: ForkSet;
  /** Takes it out of its owner's unseen failures. */
  seen?: () => void;
}

/** The most failures that one owner keeps for a later `join`. */
const MOST_UNSEEN = 1_000;

function futureOf(fork: Fork): Future<unknown, unknown> {
  const { task } = fork;
  return {
    join: () =>
      chain(task.ended(), () => {
        fork.owner.forget(fork);
        return task.join();
      }),
    cancel: () =>
      withFiber(() => {
        task.cancel();
        return task.ended();
      }),
    poll: () =>
      withFiber(() => {
        const { exit } = task;
        if (!exit || exit.op === CANCELLED) return succeed(none);
        fork.owner.forget(fork);
        return exit.op === DEFECT ? exit : succeed(some(exit.op === SUCCESS ? right(exit.data) : left(exit.data)));
      }),
  };
}

/** The forks of one fiber that still run, or that went wrong unseen. Each has the number it was added under. */
class ForkSet implements Forks {
  count = 0;
  readonly #forks = new Map<Fork, number>();
  /** Those that have failed, oldest first. */
  readonly #unseen = new WaitList<Fork>();

  private constructor(private readonly fiber: Fiber) {}

  static of(fiber: Fiber): ForkSet {
    return (fiber.forks ??= new ForkSet(fiber)) as ForkSet;
  }

  start(io: AnyIO): Fork {
    const task: Task = new Task(this.fiber, io, (exit) => {
      // A failure may yet be joined. A bug must not stay hidden for as long as its owner lives.
      if (exit.op === DEFECT && !task.awaited) this.fiber.suppress(exit.data);
      else if (wentWrong(exit)) return fork.owner.keep(fork);
      fork.owner.forget(fork);
    });
    const fork: Fork = { task, owner: this };
    this.adopt(fork);
    return fork;
  }

  adopt(fork: Fork): void {
    fork.owner = this;
    this.count = this.fiber.run.nextSerial();
    this.#forks.set(fork, this.count);
    if (fork.task.exit) this.keep(fork);
  }

  forget(fork: Fork): boolean {
    fork.seen?.();
    return this.#forks.delete(fork);
  }

  /** A loop that forks for ever must not gather its failures for ever. */
  keep(fork: Fork): void {
    fork.seen = this.#unseen.join(fork);
    if (this.#unseen.size > MOST_UNSEEN) this.#report(this.#unseen.shift()!);
  }

  #report(fork: Fork): void {
    if (this.forget(fork) && wentWrong(fork.task.exit!)) this.fiber.suppress(fork.task.exit!.data);
  }

  stopSince(mark: number): AnyIO {
    if (mark >= this.count) return unit;
    const forks = [...this.#forks].filter(([, number]) => number > mark).map(([fork]) => fork).reverse();
    let reason = this.fiber.cancellation?.data;
    for (const { task } of forks) task.cancel(reason ??= ownerEnded());
    return forEach(forks, (fork) =>
      chain(fork.task.ended(), () => {
        this.#report(fork);
        return unit;
      }));
  }

  ownerEnds(exit: Exit): AnyIO {
    const { siblings, cancellation } = this.fiber;
    if (!siblings || cancellation || exit.op !== SUCCESS) return this.stopSince(0);
    // A branch that succeeded may have returned a Future, as in `IO.all([IO.fork(a), IO.fork(b)])`.
    const heir = ForkSet.of(siblings.parent);
    for (const fork of this.#forks.keys()) heir.adopt(fork);
    return unit;
  }
}

function wentWrong(exit: Exit): boolean {
  return exit.op === FAILURE || exit.op === DEFECT;
}

function ownerEnded(): DOMException {
  const why = "the work that forked it has ended. Fork and join in one IO.gen, since each await is a run of its own";
  return new DOMException(`The fork was cancelled: ${why}`, "AbortError");
}
