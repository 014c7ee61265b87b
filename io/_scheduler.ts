// Decides when fibers run. Only one runs at a time, and never inside another: a fiber that starts or wakes a second one
// queues it. So the JavaScript stack stays flat, however deeply fibers nest.

import type { Fiber } from "./_fiber.ts";

/** How many steps a run takes between looks at the clock. */
export const STEPS_PER_CHECK = 128;

/** How long a run may keep the event loop from turning. */
const SLICE_MS = 8;

/** What all fibers of one run share. */
export interface Run {
  readonly onSuppressed: ((error: unknown) => void) | undefined;
  /** Steps left until the next look at the clock. */
  steps: number;
  /** When the run is last known to have let the event loop turn, or 0 before the first look. */
  since: number;
}

let busy = false;
let first: Fiber | undefined;
let last: Fiber | undefined;

/** Runs the fiber now, or after those that are ready before it. */
export function schedule(fiber: Fiber): void {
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

/** Tells whether the run has used up its slice. If so, the fiber is scheduled again after the event loop has turned. */
export function pauseIfDue(fiber: Fiber): boolean {
  const { run } = fiber;
  const now = performance.now();
  run.steps = STEPS_PER_CHECK;
  run.since ||= now;
  if (now - run.since < SLICE_MS) return false;
  // A timer would idle for a millisecond or more. Browsers have nothing better.
  const defer = (globalThis as { setImmediate?: (fn: () => void) => void }).setImmediate ?? setTimeout;
  defer(() => {
    run.since = performance.now();
    schedule(fiber);
  });
  return true;
}
