import { now } from "../../function/_time/mod.ts";
import { CANCELLED, DEFECT, type Step, SUCCESS, unit, withFiber } from "../_runtime/mod.ts";
import { utf8Length } from "../_text/mod.ts";
import type { AnyIO } from "../mod.ts";
import { openSink, SinkPlan } from "./_plan/mod.ts";
import type { Sink } from "./stream.ts";

/** What a sink has done so far, over all its runs. */
export interface Metrics {
  /** The elements that it took. */
  readonly writes: number;
  /** Their size, for those that are bytes or text. Text counts as UTF-8. */
  readonly bytes: number;
  /** The milliseconds spent in the sink. */
  readonly ms: number;
  /** How often it went wrong. */
  readonly errors: number;
}

/**
 * Makes a sink that counts what goes into another. Its `metrics` can be read at any time, also for progress.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const counted = Stream.withMetrics(Stream.discard);
 * await pipe(Stream.fromIterable(["é", "ab"]), Stream.into(counted));
 * assertEquals([counted.metrics.writes, counted.metrics.bytes], [2, 4]);
 * ```
 */
export function withMetrics<E, A, R>(self: Sink<E, A, R>): Sink<E, A, R> & { readonly metrics: Metrics } {
  const metrics = { writes: 0, bytes: 0, ms: 0, errors: 0 };

  function measure(work: () => AnyIO, onSuccess?: () => void): AnyIO {
    const start = now();
    const record = (op: number) => {
      metrics.ms += now() - start;
      if (op === SUCCESS) onSuccess?.();
      else if (op !== CANCELLED) metrics.errors++;
    };
    let rest: AnyIO;
    try {
      rest = work();
    } catch (thrown) {
      record(DEFECT);
      throw thrown;
    }
    if ((rest as Step).op === SUCCESS) {
      record(SUCCESS);
      return unit;
    }
    return withFiber((fiber) => {
      fiber.guard((exit) => {
        record(exit.op);
        return exit;
      });
      return rest;
    });
  }

  const sink = new SinkPlan<A>(() => {
    const drain = openSink(self);
    return {
      start: () => measure(drain.start),
      write: (element) =>
        measure(() => drain.write(element), () => {
          metrics.writes++;
          metrics.bytes += typeof element === "string"
            ? utf8Length(element)
            : ArrayBuffer.isView(element)
            ? element.byteLength
            : 0;
        }),
      flush: () => measure(drain.flush),
      finish: () => measure(drain.finish),
      close: () => measure(drain.close),
    };
  });
  return Object.assign(sink, { metrics });
}
