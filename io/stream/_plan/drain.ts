// A Sink at run time.

import { unit } from "../../_runtime/mod.ts";
import type { AnyIO } from "../../mod.ts";
import type { Sink } from "../stream.ts";

/** One run of a sink. Its functions need no `this`, and give a plain success if they have nothing left to do. */
export interface Drain<A> {
  /** Acquires what it writes to, before the stream is read. */
  start(): AnyIO;
  /** Takes one element, which it may keep in a buffer. */
  write(element: A): AnyIO;
  /** Empties the buffer. It is called before the stream is asked for more. */
  flush(): AnyIO;
  /** Completes the output. It is called only if all went well. */
  finish(): AnyIO;
  /** Releases what it holds. It is called once in any case, even if `start` was not. */
  close(): AnyIO;
}

const nothing = (): AnyIO => unit;

/** A Sink. It has the type that every Sink type accepts. */
export class SinkPlan<A> implements Sink<never, unknown> {
  declare readonly "~sink": never;
  constructor(readonly open: () => Partial<Drain<A>>) {}
}

/** Starts a run of a sink. */
export function openSink<A>(sink: Sink<unknown, A, never>): Drain<A> {
  if (typeof (sink as SinkPlan<A>)?.open !== "function") {
    throw new TypeError("Cannot write the stream: the target is not a Sink. See Stream.sink and Stream.fromWritable");
  }
  return {
    start: nothing,
    write: nothing,
    flush: nothing,
    finish: nothing,
    close: nothing,
    ...(sink as SinkPlan<A>).open(),
  };
}
