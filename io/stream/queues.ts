import { tooLarge } from "../../either/_decode/mod.ts";
import { checkCount } from "../../either/_message/mod.ts";
import type { TooLargeError } from "../../either/mod.ts";
import type { Option } from "../../option/mod.ts";
import { MAP, Step, unit, withFiber } from "../_runtime/mod.ts";
import { fail, type Queue, queue, sync } from "../mod.ts";
import { open, Plan } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** Hands each element to all who are listening. Its functions need no `this`. */
export interface Broadcast<A> {
  /** Gives an element to each subscriber. It never waits. After `close` it does nothing. */
  readonly publish: (element: A) => void;
  /** Ends the stream of each subscriber, after what it has yet to read. */
  readonly close: () => void;
  /** Each run is a subscriber, and gets what is published from its start on. */
  readonly stream: Stream<TooLargeError, A>;
}

/**
 * Streams what is taken from a queue, until that is closed and empty. It takes one element at a time, when that is asked
 * for, so several streams can share a queue, and what one leaves stays there.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const jobs = IO.queue<string>(10);
 * jobs.tryOffer("a");
 * jobs.close();
 * assertEquals(await Stream.collect(Stream.fromQueue(jobs)), Either.right(["a"]));
 * ```
 */
export function fromQueue<A>(source: Pick<Queue<A>, "take">): Stream<never, A> {
  // With no buffer in between, no cancellation comes between taking an element and handing it on.
  const pull = () =>
    new Step(MAP, source.take(), (taken: Option<A>) => taken._tag === "Some" ? [taken.value] : undefined);
  return new Plan(() => ({ pull, close: () => unit }));
}

/**
 * Makes a source with any number of subscribers, none of which can hold the others up. Up to `capacity` elements wait
 * for each. One that falls further behind gets those, and then fails with a `TooLargeError`, so it never misses one unawares.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const news = Stream.broadcast<string>(10);
 * const heard = IO.run(IO.all([Stream.collect(news.stream), Stream.collect(news.stream)]));
 * news.publish("hello");
 * news.close();
 * assertEquals(await heard, Either.right([["hello"], ["hello"]]));
 * ```
 */
export function broadcast<A>(capacity: number): Broadcast<A> {
  checkCount("capacity", capacity, 1);
  const subscribers = new Set<Queue<A>>();
  const behind = new WeakSet<Queue<A>>();
  let closed = false;
  const why = `this subscriber fell more than ${capacity} elements behind. Read faster, or raise the capacity`;
  const tooSlow = () => fail(tooLarge(() => ({ own: "Cannot read the broadcast" }), why, capacity));

  return {
    publish(element) {
      for (const own of subscribers) {
        if (own.tryOffer(element)) continue;
        behind.add(own);
        subscribers.delete(own);
        own.close();
      }
    },
    close() {
      closed = true;
      for (const own of subscribers) own.close();
      subscribers.clear();
    },
    stream: new Plan(() => {
      const own = queue<A>(capacity);
      if (closed) own.close();
      else subscribers.add(own);
      const source = open(fromQueue(own));
      return {
        pull: () => withFiber(() => own.size === 0 && behind.has(own) ? tooSlow() : source.pull(1)),
        close: () => sync(() => subscribers.delete(own)),
      };
    }),
  };
}
