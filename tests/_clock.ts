import { FakeTime } from "@std/testing/time";

/** A fake clock for `using`. */
export function fakeClock() {
  const time = new FakeTime(0);
  return {
    get now() {
      return time.now;
    },
    /** Advances the time, and lets promises settle after each timer. */
    async tick(ms: number) {
      const end = time.now + ms;
      let reached = false;
      // A timer of our own marks the end, in steps that `setTimeout` can take.
      const mark = () => {
        const rest = end - time.now;
        setTimeout(rest > 2 ** 30 ? mark : () => reached = true, Math.min(rest, 2 ** 30));
      };
      await time.runMicrotasks();
      mark();
      while (!reached) await time.nextAsync();
      await time.tickAsync(0);
      await time.runMicrotasks();
    },
    /** Moves the time without firing timers in between, as a busy or suspended process sees it. */
    jump: (ms: number) => time.tick(ms),
    /** Fires the next timer, and tells whether there was one. */
    hasTimer: () => time.next(),
    [Symbol.dispose]: () => time.restore(),
  };
}
