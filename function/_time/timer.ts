import { activeClock, now } from "./clock.ts";

/** `setTimeout` fires at once for anything longer. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/**
 * Calls `callback` after `ms`, however long that is, and returns a function that cancels it. With `Infinity` it never
 * calls, but holds the process open like any other timer.
 */
export function startTimer(ms: number, callback: () => void): () => void {
  const fire = activeClock().keepContext(callback) ?? callback;
  let id: ReturnType<typeof setTimeout>;
  function wait(rest: number): void {
    // A fraction is rounded up, since `setTimeout` would round it down and fire early.
    id = rest > LONGEST_TIMEOUT
      ? setTimeout(() => wait(rest - LONGEST_TIMEOUT), LONGEST_TIMEOUT)
      : setTimeout(fire, Math.ceil(rest));
  }
  wait(ms);
  return () => clearTimeout(id);
}

/**
 * Starts a steady beat, and returns a function that gives the time until the next one. Beats are counted from the
 * start, so delays do not add up, and those that have passed are skipped.
 */
export function beats(every: number): () => number {
  if (every === 0 || every === Infinity) return () => every;
  const start = now();
  let beat = 0;
  return () => {
    const elapsed = now() - start;
    // A timer may fire just before its beat, which must not then be waited for again.
    beat = Math.max(beat + 1, Math.ceil(elapsed / every));
    return Math.min(every, Math.max(0, beat * every - elapsed));
  };
}
