import { Ring } from "../_internal/mod.ts";
import { checkCount } from "../either/_message/mod.ts";
import { none, type Option, some } from "../option/mod.ts";
import { AdmissionQueue } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";

/** Elements on their way from producers to consumers, first in, first out. Its functions need no `this`. */
export interface Queue<A> {
  /** Adds an element once there is room, and gives `true`. Once the queue is closed, it gives `false`. */
  readonly offer: (element: A) => IO<never, boolean>;
  /** Adds an element if there is room now, and tells whether there was. */
  readonly tryOffer: (element: A) => boolean;
  /** Takes the oldest element once there is one. It gives None once the queue is closed and empty. */
  readonly take: () => IO<never, Option<A>>;
  /** Refuses further elements, those of a waiting `offer` too. The ones that it holds can still be taken. */
  readonly close: () => void;
  /** How many elements it holds. */
  readonly size: number;
}

/**
 * Makes a queue that holds up to `capacity` elements, which separate runs may share. Those who wait are served in
 * order. A cancelled `take` loses nothing, and a cancelled `offer` adds nothing.
 *
 * @example
 * ```ts
 * import { Either, IO, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const jobs = IO.queue<string>(1);
 * assertEquals([jobs.tryOffer("a"), jobs.tryOffer("b")], [true, false]);
 * jobs.close();
 * assertEquals(await IO.all([jobs.take(), jobs.take()]), Either.right([Option.some("a"), Option.none]));
 * ```
 */
export function queue<A>(capacity: number): Queue<A> {
  checkCount("capacity", capacity, 1);
  const elements = new Ring<A>();
  let closed = false;
  const takers = new AdmissionQueue(() => closed ? Infinity : elements.size);
  const offerers = new AdmissionQueue(() => closed ? Infinity : capacity - elements.size);

  function add(element: A): boolean {
    if (closed) return false;
    elements.push(element);
    takers.admit();
    return true;
  }

  const take = takers.pass((): Option<A> => {
    if (elements.size === 0) return none;
    const element = elements.shift();
    offerers.admit();
    return some(element);
  });

  return {
    offer: (element) => offerers.pass(() => add(element)),
    tryOffer: (element) => offerers.isOpen && add(element),
    take: () => take,
    close() {
      closed = true;
      takers.admit();
      offerers.admit();
    },
    get size() {
      return elements.size;
    },
  };
}
