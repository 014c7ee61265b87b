import { none, type Option, some } from "../option/mod.ts";
import { inThisContext, now, startTimer } from "./_time/mod.ts";

type Outcome = Promise<Option<unknown>>;

interface Pending {
  readonly promise: Outcome;
  readonly resolve: (outcome: Option<unknown> | Outcome) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function pending(): Pending {
  let resolve!: Pending["resolve"];
  return { promise: new Promise((settle) => resolve = settle), resolve };
}

/** When calls go through. A burst ends after `quiet` ms with no call, and lets one through every `longest` ms. */
export interface Pace {
  readonly quiet: number;
  readonly longest: number;
  readonly leading: boolean;
  readonly trailing: boolean;
  readonly signal: AbortSignal | undefined;
}

/** Calls a function, and gives a promise of what it gives or throws. */
export async function outcomeOf<A>(fn: () => A): Promise<Option<Awaited<A>>> {
  return some(await fn());
}

/** The workings of `debounce` and `throttle`. It holds a timer and a listener only during a burst. */
export class Limiter {
  #waiting: { readonly run: () => unknown; readonly result: Pending } | undefined;
  #stopTimer: (() => void) | undefined;
  #lastCall = 0;
  #since = 0;
  /** Whether a throttle was flushed. It then holds no timer, but its period goes on. */
  #isFlushed = false;

  constructor(private readonly pace: Pace) {}

  /** Takes a call, which `run` makes. */
  call(run: () => unknown): Outcome {
    const { leading, trailing, quiet, signal } = this.pace;
    if (signal?.aborted) return Promise.resolve(none);
    const time = now();
    // In a busy loop no timer fires, so the clock is looked at here too.
    // But a pause of 0 is always over, so that burst lasts until its timer.
    const pause = quiet || Infinity;
    if (this.#stopTimer && time >= this.#due(pause) && (!this.#waiting || time >= this.#lastCall + pause)) {
      this.#rest();
      this.#release();
    }
    this.#lastCall = time;
    if (!this.#stopTimer) {
      signal?.addEventListener("abort", this.cancel);
      const isWithinPeriod = this.#isFlushed && time < this.#due();
      this.#isFlushed = false;
      this.#restart(time, isWithinPeriod ? this.#since : time);
      if (leading && !isWithinPeriod) return outcomeOf(run);
    }
    if (!trailing) return Promise.resolve(none);
    const result = this.#waiting?.result ?? pending();
    this.#waiting = { run: inThisContext(run), result };
    if (time >= this.#due(pause)) this.#expire(time);
    return result.promise;
  }

  readonly cancel = (): void => {
    this.#isFlushed = false;
    this.#rest();
    this.#waiting?.result.resolve(none);
    this.#waiting = undefined;
  };

  readonly flush = (): Outcome => {
    this.#isFlushed ||= this.pace.quiet === Infinity && this.#stopTimer !== undefined;
    if (this.#waiting) this.#since = now();
    this.#rest();
    return this.#release();
  };

  #due(quiet: number = this.pace.quiet): number {
    return Math.min(this.#lastCall + quiet, this.#since + this.pace.longest);
  }

  #restart(time: number, since = time): void {
    this.#since = since;
    this.#arm(time);
  }

  /** A call does not move the timer, which is slow. When the timer fires early, it is set again. */
  #arm(time: number): void {
    this.#stopTimer?.();
    const due = this.#due();
    this.#stopTimer = startTimer(Math.max(0, due - time), () => {
      const time = Math.max(due, now());
      if (time < this.#due()) this.#arm(time);
      else this.#expire(time);
    });
  }

  #expire(time: number): void {
    if (this.#waiting && time < this.#lastCall + this.pace.quiet) this.#restart(time);
    else this.#rest();
    this.#release();
  }

  #rest(): void {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    this.pace.signal?.removeEventListener("abort", this.cancel);
  }

  #release(): Outcome {
    const waiting = this.#waiting;
    if (!waiting) return Promise.resolve(none);
    this.#waiting = undefined;
    waiting.result.resolve(outcomeOf(waiting.run));
    return waiting.result.promise;
  }
}
