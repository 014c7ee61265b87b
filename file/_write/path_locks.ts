// Locks on paths within this process, which are granted in the order of asking.
//
// Invariants:
// 1. The order is fixed when a lock is asked for, but finding out which file a path leads to takes a while. So requests
//    first wait in one list of arrivals, and go from its head to the wait lists of their keys.
// 2. A request joins all of its wait lists at once, so no two requests wait for each other.
// 3. A wait list exists only while it has a request in it.

import { WaitList } from "../../_internal/mod.ts";
import { startTimer } from "../../function/_time/mod.ts";
import { pipe } from "../../function/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { comparable, type PathNames } from "../_system/mod.ts";

/** How long a path whose file system does not answer may hold up all others. It then queues by its spelling alone. */
const LONGEST_LOOK_UP_MS = 5_000;

interface LockRequest {
  readonly keys: string[];
  /** Set once all of its keys are known. */
  reals?: string[];
  /** Takes it out of the arrivals, while it is among them. */
  arrival?: (() => void) | undefined;
  /** What takes it out of the list of each key. */
  readonly links: Map<string, () => void>;
  wake?: (() => void) | undefined;
}

export class PathLocks {
  readonly #arrivals = new WaitList<LockRequest>();
  readonly #waitLists = new Map<string, WaitList<LockRequest>>();
  #stopTimer: (() => void) | undefined;

  /** How many paths are remembered. */
  get size(): number {
    return this.#waitLists.size;
  }

  /**
   * Runs `work` once all that started earlier on any of the paths has ended. It is given their real paths. After
   * `longestWait` it runs in any case, which is for work that has another lock to rely on.
   */
  withLock<E, A, R>(
    name: () => readonly PathNames[],
    work: (reals: string[]) => IO.IO<E, A, R>,
    longestWait = Infinity,
  ): IO.IO<E, A, R> {
    const wait = (request: LockRequest) =>
      longestWait === Infinity ? this.#wait(request) : IO.race([this.#wait(request), IO.sleep(longestWait)]);
    return IO.bracket(
      IO.sync(() => this.#take(name())),
      ({ request }) => pipe(wait(request), IO.flatMap(() => work(request.reals ?? request.keys))),
      ({ request, named }) => {
        this.#leave(request);
        return request.reals ? done : named;
      },
    ) as IO.IO<E, A, R>;
  }

  #take(paths: readonly PathNames[]): { request: LockRequest; named: Promise<void> } {
    const request: LockRequest = { keys: paths.map(({ spelled }) => spelled), links: new Map() };
    request.arrival = this.#arrivals.join(request);
    const named = Promise.all(paths.map(({ real }) => real)).then((reals) => {
      request.keys.push(...request.reals = reals);
      if (request.arrival && request !== this.#arrivals.first) {
        this.#stopTimer ??= startTimer(LONGEST_LOOK_UP_MS, this.#admitAll);
      }
      this.#admit();
      this.#offer(request);
    });
    return { request, named };
  }

  #wait(request: LockRequest): IO.IO<never, undefined> {
    return IO.callback<never, undefined>((resume) => {
      request.wake = () => resume(done);
      this.#offer(request);
    });
  }

  #admit(evenUnnamed = false): void {
    const admitted: LockRequest[] = [];
    for (let request; (request = this.#arrivals.first) && (request.reals || evenUnnamed);) {
      request.arrival!();
      request.arrival = undefined;
      for (const key of new Set(request.keys.map((path) => comparable(path)))) {
        if (!this.#waitLists.has(key)) this.#waitLists.set(key, new WaitList());
        request.links.set(key, this.#waitLists.get(key)!.join(request));
      }
      admitted.push(request);
    }
    if (admitted.length > 0 || !this.#arrivals.first) {
      this.#stopTimer?.();
      this.#stopTimer = this.#arrivals.first && startTimer(LONGEST_LOOK_UP_MS, this.#admitAll);
    }
    for (const request of admitted) this.#offer(request);
  }

  readonly #admitAll = (): void => this.#admit(true);

  /** Wakes a request that is at the head of all its wait lists. */
  #offer(request: LockRequest): void {
    const { wake } = request;
    if (!wake || request.arrival || !request.reals) return;
    for (const key of request.links.keys()) if (this.#waitLists.get(key)!.first !== request) return;
    request.wake = undefined;
    wake();
  }

  #leave(request: LockRequest): void {
    request.wake = undefined;
    if (request.arrival) {
      request.arrival();
      request.arrival = undefined;
      return this.#admit();
    }
    const next: LockRequest[] = [];
    for (const [key, leave] of request.links) {
      const list = this.#waitLists.get(key)!;
      leave();
      if (list.first) next.push(list.first);
      else this.#waitLists.delete(key);
    }
    for (const request of next) this.#offer(request);
  }
}

/** The locks for all that changes what is at a path. */
export const writes: PathLocks = /* @__PURE__ */ new PathLocks();
