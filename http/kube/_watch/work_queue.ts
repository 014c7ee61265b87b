// Which objects a controller has yet to reconcile, and when.

import { pipe } from "../../../function/mod.ts";
import * as IO from "../../../io/mod.ts";
import * as Stream from "../../../io/stream/mod.ts";

const backoff = /* @__PURE__ */ IO.exponential({ base: 100, max: 300_000 });

/** An object with nothing to do, and nothing planned, has none. */
interface KeyState {
  /** It is `stale` if it has changed while it was being reconciled. */
  state: "queued" | "running" | "stale" | "idle";
  /** In a row. */
  failures: number;
  /** What queues it again. */
  timer?: { future?: IO.Future<never, unknown> } | undefined;
}

/** A key is in the queue at most once, and never while it is being reconciled. */
export class WorkQueue {
  readonly queue: IO.Queue<string> = IO.queue(Infinity);
  readonly #entries = new Map<string, KeyState>();
  readonly #timerSteps = IO.queue<IO.IO<never, unknown>>(Infinity);
  /** Sets and clears the timers, for as long as it runs. They are its forks, and so end with it. */
  readonly runTimers: IO.IO<never, void> = pipe(Stream.fromQueue(this.#timerSteps), Stream.forEach((step) => step));

  add(key: string): void {
    const entry = this.#entries.get(key) ?? { state: "idle", failures: 0 };
    if (entry.state === "running") entry.state = "stale";
    if (entry.state !== "idle") return;
    const { timer } = entry;
    entry.timer = undefined;
    if (timer) this.#timerSteps.tryOffer(IO.suspend(() => timer.future!.cancel()));
    entry.state = "queued";
    this.#entries.set(key, entry);
    this.queue.tryOffer(key);
  }

  /** As {@link add}, but one that is waiting out a failure goes on waiting. */
  addUnlessFailing(key: string): void {
    if (!this.#entries.get(key)?.failures) this.add(key);
  }

  started(key: string): void {
    this.#entries.get(key)!.state = "running";
  }

  succeeded(key: string, again = Infinity): void {
    this.#entries.get(key)!.failures = 0;
    this.#ended(key, again);
  }

  failed(key: string): void {
    this.#ended(key, backoff(++this.#entries.get(key)!.failures));
  }

  #ended(key: string, again: number): void {
    const entry = this.#entries.get(key)!;
    const isStale = entry.state === "stale";
    entry.state = "idle";
    if (isStale) this.add(key);
    else if (again === Infinity) this.#entries.delete(key);
    else this.#setTimer(key, entry, again);
  }

  #setTimer(key: string, entry: KeyState, ms: number): void {
    const timer: KeyState["timer"] = entry.timer = {};
    const fire = pipe(IO.sleep(ms), IO.map(() => entry.timer === timer && this.add(key)));
    this.#timerSteps.tryOffer(pipe(IO.fork(fire), IO.map((future) => timer.future = future)));
  }
}
