// A Stream at run time.
//
// Invariants:
// 1. `open` acquires nothing, and never throws. A source acquires at its first pull, and `close` releases whatever it
//    holds by then.
// 2. Whoever opens a source closes it: once, uncancelled, and with no pull under way. So it is stored or guarded in the
//    very callback that opens it.
// 3. A pull that fails or is cancelled loses no element, so `retry` and `timeout` may pull again. The next pull goes on
//    from the same place, or fails again. For that, elements are stored in the very callback that receives them.

import { CATCH, chain, type Exit, FAILURE, MAP, Step, SUCCESS, unit, withFiber } from "../../_runtime/mod.ts";
import type { AnyIO, IO } from "../../mod.ts";
import type { AnyStream, Stream } from "../stream.ts";

/** The most elements that a consumer asks for at once. */
export const BATCH = 1024;

/** One run of a stream. */
export interface Source<A> {
  /** Gives from 1 to `most` elements, in an array that the caller may keep, or `undefined` at the end. */
  pull(most: number): IO<unknown, A[] | undefined, never>;
  close(): AnyIO;
}

/** A Stream. Like a Step, it has the type that every Stream type accepts. */
export class Plan implements Stream<never, never> {
  declare readonly "~stream": never;
  /** `parts` gives the streams that this one is just a series of. */
  constructor(readonly open: () => Source<unknown>, readonly parts?: () => readonly AnyStream[]) {}

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "Stream { give it to a consumer to run it }";
  }
}

/** Starts a run of a stream. */
export function open<A>(stream: Stream<unknown, A, never>): Source<A> {
  try {
    if (typeof (stream as Plan)?.open !== "function") throw new TypeError("Cannot read the stream: it is not a Stream");
    return (stream as AnyStream as Plan).open() as Source<A>;
  } catch (thrown) {
    return throwing(thrown);
  }
}

/** Stands for a source that could not be opened, so that the operators around it are opened and closed as usual. */
function throwing(thrown: unknown): Source<never> {
  let isRaised = false;
  const raise = withFiber(() => {
    isRaised = true;
    throw thrown;
  });
  return { pull: () => raise, close: () => isRaised ? unit : raise };
}

/** Where a producer puts its elements. */
export interface Outlet<A> {
  push(element: A): void;
  /** Takes the array over. */
  pushAll(elements: A[]): void;
  end(): void;
}

/** What makes the elements of a stream. */
export interface Producer {
  /** Called while there is nothing to hand out. It should make about `most` elements, but may make any number. */
  fill(most: number): AnyIO;
  close?(): AnyIO;
}

/** Makes a stream from a producer for each run. */
export function produce<A>(start: (outlet: Outlet<A>) => Producer): Plan {
  return new Plan(() => new Buffered(start));
}

/** Makes a stream that turns each batch of another into elements. */
export function transform<A, B>(
  self: Stream<unknown, A, never>,
  start: (outlet: Outlet<B>) => (batch: readonly A[]) => void,
): Plan {
  return produce<B>((outlet) => {
    const source = open(self);
    const step = start(outlet);
    return {
      fill: (most) => new Step(MAP, source.pull(most), (batch?: A[]) => batch ? step(batch) : outlet.end()),
      close: () => source.close(),
    };
  });
}

class Buffered<A> implements Source<A>, Outlet<A> {
  readonly #producer: Producer;
  #ready: A[] = [];
  #taken = 0;
  #ended = false;
  /** A failure that waits until the elements made before it are handed out. */
  #held: Exit | undefined;

  constructor(start: (outlet: Outlet<A>) => Producer) {
    this.#producer = start(this);
  }

  push(element: A): void {
    this.#ready.push(element);
  }

  pushAll(elements: A[]): void {
    this.#ready = this.#ready.length === 0 ? elements : this.#ready.concat(elements);
  }

  end(): void {
    this.#ended = true;
  }

  pull(most: number): Step {
    const hold = (error: unknown) => {
      this.#held = new Step(FAILURE, error);
      return unit;
    };
    const fill = chain(new Step(CATCH, withFiber(() => this.#producer.fill(most)), hold), () => again);
    const again: Step = withFiber(() => {
      if (this.#ready.length > 0) return new Step(MAP, unit, () => this.#take(most));
      const held = this.#held;
      this.#held = undefined;
      return held ?? (this.#ended ? unit : fill);
    });
    return again;
  }

  close(): AnyIO {
    return withFiber(() => this.#producer.close?.() ?? unit);
  }

  #take(most: number): A[] {
    const ready = this.#ready;
    const from = this.#taken;
    this.#taken += most;
    if (this.#taken < ready.length) return ready.slice(from, this.#taken);
    this.#ready = [];
    this.#taken = 0;
    return from === 0 ? ready : ready.slice(from);
  }
}

/** Calls `fn` for each item, and runs what it returns before the next. A plain success costs nothing. */
export function runEach<A>(items: readonly A[], fn: (item: A) => AnyIO, from = 0): AnyIO {
  for (let index = from; index < items.length; index++) {
    const effect = fn(items[index]!);
    if ((effect as Step)?.op !== SUCCESS) return chain(effect, () => runEach(items, fn, index + 1));
  }
  return unit;
}
