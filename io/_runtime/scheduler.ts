// Decides when fibers run. Only one runs at a time, and never inside another: a fiber that starts or wakes a second one
// queues it. So the JavaScript stack stays flat, however deeply fibers nest.
//
// A run has the async context in which it was started, and its fibers run in no other. The queue therefore holds the
// fibers of one run only. A fiber that is woken from outside its run goes through the run's anchor.
//
// A program may hold two copies of this library, and run the steps of one inside the other. So fibers reach the queue
// only through their `Run`, and all fibers of a run use that of the copy which started it.

import { activeClock, afterTurn, startTimer } from "../../function/_time/mod.ts";
import { AsyncContextAnchor, flushAnchors } from "./anchor.ts";

/** What the scheduler needs of a fiber. */
export interface Runnable {
  readonly run: Run;
  advance(): void;
  nextReady?: Runnable | undefined;
}

/** The fewest and the most steps between looks at the clock. */
const SHORT_STRIDE = 4;
const LONG_STRIDE = 256;

/** The run whose fibers are running. */
let current: Run | undefined;
let first: Runnable | undefined;
let last: Runnable | undefined;
let serial = 0;

/** Runs the fiber, and then all that become ready meanwhile. */
function drain(fiber: Runnable): void {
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

function enqueue(fiber: Runnable): void {
  if (first) last!.nextReady = fiber;
  else first = fiber;
  last = fiber;
}

function advance(fiber: Runnable): void {
  if (fiber.run.advance === undefined) fiber.advance();
  else fiber.run.advance(fiber);
}

/** Calls `fn` with an empty queue, so that the fibers it starts run before it returns, even inside another fiber. */
export function withEmptyQueue(fn: () => void): void {
  const outer = [current, first, last] as const;
  current = first = last = undefined;
  try {
    fn();
  } finally {
    [current, first, last] = outer;
  }
}

/** What all fibers of one run share: an async context, where suppressed errors go, and one slice of time. */
export class Run extends AsyncContextAnchor {
  /** Set by the first span, to run each fiber inside its own. */
  advance: ((fiber: Runnable) => void) | undefined;
  /** Steps left until the next look at the clock. A short run never looks. */
  steps = 32;
  /** When the slice began, or 0 if the next look begins one. */
  since = 0;
  #lookedAt = 0;
  #stride = SHORT_STRIDE;
  #isProbing = false;
  #paused: Runnable[] | undefined;
  /** Whether some of the fibers of the last pause have not run since. */
  #hasUnserved = false;

  constructor(readonly onSuppressed: ((error: unknown) => void) | undefined) {
    super();
  }

  /** Runs the fiber now, or after those that are ready before it. `inContext` says that the context is that of this run. */
  schedule(fiber: Runnable, inContext?: boolean): void {
    if (this === current) enqueue(fiber);
    else if (inContext && !current) drain(fiber);
    else this.call(() => this.schedule(fiber, true));
  }

  /** Has a fiber go on before any other, with no pause first. */
  scheduleFirst(fiber: Runnable): void {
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
      if (!current) flushAnchors();
    });
  }

  /** Tells whether the slice is used up. If so, the fiber is scheduled again after the event loop has turned. */
  pauses(fiber: Runnable): boolean {
    // Once one fiber has paused, each other does at its next step, or it would overtake.
    if (this.#paused) {
      this.steps = 0;
      this.#paused.push(fiber);
      return true;
    }
    // Fairness is about real time, so this is the one place that must not follow a fake clock.
    const now = performance.now();
    // A look costs as much as several quick steps, so looks are rare only while steps are quick.
    this.steps = this.#stride = now - this.#lookedAt < 1 ? Math.min(LONG_STRIDE, this.#stride * 4) : SHORT_STRIDE;
    this.#lookedAt = now;
    this.since ||= now;
    const used = (now - this.since) / activeClock().slice;
    if (used >= 1) this.#pause(fiber);
    else if (used > 0.5) this.#probe();
    return used >= 1;
  }

  /** Begins a new slice if the event loop turns by itself, as it does for a run that waits for I/O. */
  #probe(): void {
    if (this.#isProbing) return;
    this.#isProbing = true;
    afterTurn(() => {
      this.#isProbing = false;
      this.since = 0;
    });
  }

  #pause(fiber: Runnable): void {
    this.setAnchor();
    this.steps = 0;
    const paused = [fiber];
    this.#paused = paused;
    const hasStarvedOthers = this.#hasUnserved;
    const advance = () => {
      // A fiber stays first, unless the others did not get to run in the last slice.
      if (hasStarvedOthers) paused.push(paused.shift()!);
      this.#hasUnserved = true;
      for (const each of paused) this.schedule(each);
      this.schedule({ run: this, advance: () => this.#hasUnserved = false });
    };
    activeClock().afterPause(() => {
      this.#paused = undefined;
      this.since = 0;
      this.schedule({ run: this, advance }, true);
    });
  }
}
