// Decides when fibers run. Only one runs at a time, and never inside another: a fiber that starts or wakes a second one
// queues it. So the JavaScript stack stays flat, however deeply fibers nest.

/** What the scheduler needs of a fiber. */
interface Ready {
  advance(): void;
  nextReady?: Ready | undefined;
}

/** How long a run may keep the event loop from turning. */
const SLICE_MS = 16;

/** The fewest and the most steps between looks at the clock. */
const SHORT_STRIDE = 4;
const LONG_STRIDE = 256;

let busy = false;
let first: Ready | undefined;
let last: Ready | undefined;

/** Runs the fiber now, or after those that are ready before it. */
export function schedule(fiber: Ready): void {
  if (busy) {
    last = first ? last!.nextReady = fiber : first = fiber;
    return;
  }
  busy = true;
  try {
    fiber.advance();
    while (first) {
      const ready = first;
      first = ready.nextReady;
      ready.nextReady = undefined;
      ready.advance();
    }
  } finally {
    busy = false;
    if (!first) last = undefined;
  }
}

/** Calls `fn`, and lets the fibers that it wakes run only after it. */
export function together(fn: () => void): void {
  if (busy) fn();
  else schedule({ advance: fn });
}

/** Calls `fn` with an empty queue, so that the fibers it starts run before it returns, even inside another fiber. */
export function apart(fn: () => void): void {
  const outer = [busy, first, last] as const;
  busy = false;
  first = last = undefined;
  try {
    fn();
  } finally {
    [busy, first, last] = outer;
  }
}

/** What all fibers of one run share: where suppressed errors go, and one slice of time. */
export class Run {
  /** Steps left until the next look at the clock. A short run never looks. */
  steps = 32;
  /** When the slice began, or 0 if the next look begins one. */
  since = 0;
  #lookedAt = 0;
  #stride = SHORT_STRIDE;
  #paused: Ready[] | undefined;

  constructor(readonly onSuppressed: ((error: unknown) => void) | undefined) {}

  /** Tells whether the slice is used up. If so, the fiber is scheduled again after the event loop has turned. */
  pauses(fiber: Ready): boolean {
    const now = performance.now();
    // A look costs as much as several quick steps, so looks are rare only while steps are quick.
    this.steps = this.#stride = now - this.#lookedAt < 1 ? Math.min(LONG_STRIDE, this.#stride * 4) : SHORT_STRIDE;
    this.#lookedAt = now;
    if (now - (this.since ||= now) < SLICE_MS) return false;
    if (this.#paused) return this.#paused.push(fiber) > 0;

    const paused = this.#paused = [] as Ready[];
    // A timer would idle for a millisecond or more. Browsers have nothing better.
    const defer = (globalThis as { setImmediate?: (fn: () => void) => void }).setImmediate ?? setTimeout;
    defer(() => {
      this.#paused = undefined;
      this.since = 0;
      // The fiber that used up the slice goes last.
      [...paused, fiber].forEach(schedule);
    });
    return true;
  }
}
