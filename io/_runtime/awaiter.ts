// A promise keeps its callbacks until it settles. So waiting again and again for one that lives long, and giving up each
// time, must neither keep the fibers nor add callbacks.

import { DEFECT, SUCCESS } from "./ops.ts";

interface Waiter {
  settled(op: number, data: unknown, inContext?: boolean): void;
}

/** The promises that were given up on, with those who now wait for them through the callbacks that were left. */
let abandoned: WeakMap<object, Set<Waiter>> | undefined;

/** One pair of callbacks, which serves all promises of a fiber until it is left behind on one of them. */
export class Awaiter {
  #waiter: Waiter;
  readonly #resolve = (value: unknown) => this.#waiter.settled(SUCCESS, value, true);
  readonly #reject = (thrown: unknown) => this.#waiter.settled(DEFECT, thrown, true);

  constructor(waiter: Waiter) {
    this.#waiter = waiter;
  }

  wait(promise: Promise<unknown>): void {
    if (!abandoned?.get(promise)?.add(this.#waiter)) promise.then(this.#resolve, this.#reject);
  }

  /** Ends the wait. The awaiter is of no further use to its fiber. */
  abandon(promise: Promise<unknown>): void {
    if (abandoned?.get(promise)?.delete(this.#waiter)) return;
    const others = new Set<Waiter>();
    (abandoned ??= new WeakMap()).set(promise, others);
    this.#waiter = {
      settled(op, data) {
        abandoned!.delete(promise);
        for (const other of others) other.settled(op, data);
      },
    };
  }
}
