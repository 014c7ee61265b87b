// A trip to the thread pool costs more than reading a small file that the system has in memory. So such calls are made on
// this thread for as long as they prove quick. On a slow disk or a network, nearly all go to the pool again.

import { now } from "../function/_time/mod.ts";

/** How long a call may keep the event loop, on average. */
const ALLOWANCE_MS = 0.1;

/** How much unused allowance is kept, so that one pause of the process is not taken for a slow disk. */
const MOST_SAVED_MS = 20;

/** One call in this many goes to the pool in any case, or a loop of them would never let the event loop turn. */
const LONGEST_SERIES = 256;

export class Quick {
  #saved = 0;
  #series = 0;

  /** Makes a blocking call. Gives `undefined` if it threw, or if it had better be made without blocking. */
  try<A>(call: () => A): A | undefined {
    this.#saved = Math.min(MOST_SAVED_MS, this.#saved + ALLOWANCE_MS);
    this.#series = (this.#series + 1) % LONGEST_SERIES;
    if (this.#saved <= 0 || this.#series === 0) return undefined;
    const start = now();
    try {
      return call();
    } catch {
      return undefined;
    } finally {
      this.#saved -= now() - start;
    }
  }
}
