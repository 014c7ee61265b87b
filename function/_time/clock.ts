// The one clock, which is real unless a test has installed `FakeTime` or its like. All that differs between the two is
// in this file.

import { inThisContext } from "./context.ts";

/** What depends on whether time is real. */
export interface Clock {
  read(): number;
  /** The real milliseconds for which a run may keep the event loop from turning. */
  readonly slice: number;
  /** Calls `fn` once the event loop has turned. */
  afterPause(fn: () => void): void;
  /** Makes `fn` run in the present async context, where a timer would not see to that. */
  keepContext(fn: () => void): (() => void) | undefined;
}

const REAL: Clock = {
  read: () => performance.now(),
  slice: 16,
  // Only a timer is sure to let sockets be polled. Deno does that after one immediate in about sixty.
  afterPause: (fn) => void setTimeout(fn),
  keepContext: () => undefined,
};

const FAKE: Clock = {
  // `FakeTime` leaves `performance.now` alone.
  read: () => Date.now(),
  // It may jump while a run is paused, so a run pauses only if it really does not end.
  slice: 2_000,
  afterPause: afterTurn,
  // Its timers fire in the context of the test.
  keepContext: inThisContext,
};

/** A fake clock replaces both `Date` and the timers. Tools that only watch or shift one of them are not taken for one. */
export function activeClock(): Clock {
  return Date.prototype.constructor !== Date && setTimeout.name !== "setTimeout" ? FAKE : REAL;
}

/** `setImmediate`, which a fake clock leaves alone. Browsers have only timers. */
export function afterTurn(fn: () => void): void {
  ((globalThis as { setImmediate?: (fn: () => void) => void }).setImmediate ?? setTimeout)(fn);
}

let last = 0;
let offset = 0;
let lastClock = REAL;

/** Milliseconds that never go back, for measuring durations. Setting the system's clock does not move them. */
export function now(): number {
  const clock = activeClock();
  const reading = clock.read();
  // A whole offset keeps fake durations exact.
  if (clock !== lastClock) offset = clock === FAKE ? Math.ceil(offset - performance.timeOrigin) : last - reading;
  if (reading + offset < last) offset = Math.ceil(last - reading);
  lastClock = clock;
  last = reading + offset;
  return last;
}
