// Decides when fibers run. Only one runs at a time, and never inside another: a fiber that starts or wakes a second one
// queues it. So the JavaScript stack stays flat, however deeply fibers nest.
//
// A run has the async context in which it was started, and its fibers run in no other. The queue therefore holds the
// fibers of one run only. A fiber that is woken from outside its run goes through the run's `Home`.
//
// A program may hold two copies of this library, and run the steps of one inside the other. So fibers reach the queue
// only through their `Run`, and all fibers of a run use that of the copy which started it.

import { isTimeFake, startTimer } from "../../function/_time/mod.ts";
import { Home, overdue } from "./home.ts";

/** What the scheduler needs of a fiber. */
export interface Ready {
  readonly run: Run;
  advance(): void;
  nextReady?: Ready | undefined;
}

/** How long a run may keep the event loop from turning. */
const SLICE_MS = 16;
/** A fake clock may jump while a run is paused, so under one it pauses only if it really does not end. */
const FAKE_SLICE_MS = 2_000;

/** The fewest and the most steps between looks at the clock. */
const SHORT_STRIDE = 4;
const LONG_STRIDE = 256;

/** The run whose fibers are running. */
let current: Run | undefined;
let first: Ready | undefined;
let last: Ready | undefined;
let serial = 0;

/** Runs the fiber, and then all that become ready meanwhile. */
function drain(fiber: Ready): void {
  current = fiber.run;
  try {
    advance(fiber);
    while (first) {
      const ready = first;
      first = ready.nextReady;
      ready.nextReady = undefined;
      advance(ready);
    }
  } finally {
    current = first = last = undefined;
  }
}

function advance(fiber: Ready): void {
  if (fiber.run.advance === undefined) fiber.advance();
  else fiber.run.advance(fiber);
}

/** Calls `fn` with an empty queue, so that the fibers it starts run before it returns, even inside another fiber. */
export function apart(fn: () => void): void {
  const outer = [current, first, last] as const;
  current = first = last = undefined;
  try {
    fn();
  } finally {
    [current, first, last] = outer;
  }
}

/** `setImmediate`, which a fake clock leaves alone. Browsers have only timers. */
export function afterTurn(fn: () => void): void {
  ((globalThis as { setImmediate?: (fn: () => void) => void }).setImmediate ?? setTimeout)(fn);
}

/** What all fibers of one run share: an async context, where suppressed errors go, and one slice of time. */
export class Run extends Home {
  /** Set by the first span, to run each fiber inside its own. */
  advance: ((fiber: Ready) => void) | undefined;
  /** Steps left until the next look at the clock. A short run never looks. */
  steps = 32;
  /** When the slice began, or 0 if the next look begins one. */
  since = 0;
  #lookedAt = 0;
  #stride = SHORT_STRIDE;
  #isProbing = false;
  #paused: Ready[] | undefined;
  /** Whether some of the fibers of the last pause have not run since. */
  #isBacklog = false;

  constructor(readonly onSuppressed: ((error: unknown) => void) | undefined) {
    super();
  }

  /** Runs the fiber now, or after those that are ready before it. `atHome` says that the context is that of this run. */
  schedule(fiber: Ready, atHome?: boolean): void {
    if (this === current) last = first ? last!.nextReady = fiber : first = fiber;
    else if (atHome && !current) drain(fiber);
    else this.call(() => this.schedule(fiber, true));
  }

  /** Has a fiber go on before any other, with no pause first. */
  scheduleFirst(fiber: Ready): void {
    if (this !== current) return this.schedule(fiber);
    this.steps = Math.max(this.steps, 1);
    fiber.nextReady = first;
    if (!first) last = fiber;
    first = fiber;
  }

  /** Numbers a fork or a generator. They share one series, which tells the forks that a generator has started. */
  nextSerial(): number {
    return ++serial;
  }

  /** Calls `fn` after `ms`, as a part of this run, and returns a function that cancels the call. */
  after(ms: number, fn: () => void): () => void {
    return startTimer(ms, () => {
      this.since = 0; // The event loop has just turned.
      this.schedule({ run: this, advance: fn }, true);
      if (!current) { for (const hurry of overdue) hurry(); }
    });
  }

  /** Tells whether the slice is used up. If so, the fiber is scheduled again after the event loop has turned. */
  pauses(fiber: Ready): boolean {
    // Once one fiber has paused, each other does at its next step, or it would overtake.
    if (this.#paused) {
      this.steps = 0;
      return this.#paused.push(fiber) > 0;
    }
    // Fairness is about real time, so this is the one place that must not follow a fake clock.
    const now = performance.now();
    // A look costs as much as several quick steps, so looks are rare only while steps are quick.
    this.steps = this.#stride = now - this.#lookedAt < 1 ? Math.min(LONG_STRIDE, this.#stride * 4) : SHORT_STRIDE;
    this.#lookedAt = now;
    const isFake = isTimeFake();
    const used = (now - (this.since ||= now)) / (isFake ? FAKE_SLICE_MS : SLICE_MS);
    if (used < 1) {
      // If this is called in time, the event loop is turning, as it does for a run that waits for I/O.
      if (used > 0.5 && !this.#isProbing) {
        this.#isProbing = true;
        afterTurn(() => {
          this.#isProbing = false;
          this.since = 0;
        });
      }
      return false;
    }

    this.settle();
    this.steps = 0;
    const paused = this.#paused = [fiber];
    const isHog = this.#isBacklog;
    const advance = () => {
      // A fiber keeps its place, unless the others did not get their turn in the last slice.
      if (isHog) paused.push(paused.shift()!);
      this.#isBacklog = true;
      for (const each of paused) this.schedule(each);
      this.schedule({ run: this, advance: () => this.#isBacklog = false });
    };
    // Only a timer is sure to let sockets be polled. Deno does that after one immediate in about sixty.
    (isFake ? afterTurn : setTimeout)(() => {
      this.#paused = undefined;
      this.since = 0;
      this.schedule({ run: this, advance }, true);
    });
    return true;
  }
}
