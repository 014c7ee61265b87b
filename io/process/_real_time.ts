// A child lives in real time, so these timers are the ones from before any `FakeTime`.

import * as IO from "../mod.ts";

const { setTimeout, clearTimeout } = globalThis;

/** After a child's exit, how long what works with it gets to finish by default: a `tee` that it started, or its input. */
export const LINGER_MS = 100;

/** Calls `callback` after `ms`, and returns a function that cancels it. More than a timer can hold means never. */
export function after(ms: number, callback: () => void): () => void {
  if (ms >= 2 ** 31) return () => {};
  const id = setTimeout(callback, ms);
  return () => clearTimeout(id);
}

/** Waits for `ms`, or until `sooner` settles. */
export function pause(ms: number, sooner?: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const cancel = after(ms, resolve);
    const end = () => resolve(cancel());
    sooner?.then(end, end);
  });
}

/** `IO.sleep`, in real time. */
export function realSleep(ms: number): IO.IO<never, void> {
  return IO.callback((resume) => after(ms, () => resume(IO.succeed(undefined))));
}
