import { internalSpan, type SpanAttributes } from "./_telemetry.ts";
import type { IO } from "./io.ts";

export type { SpanAttributes };
// For the modules that make spans of their own. They reach these through `_kit`.
export { activeSpan, clientSpan, keepingSpan, serverSpan, type Span, SPAN_MESSAGE, tracing } from "./_telemetry.ts";

/**
 * Puts an OpenTelemetry span around the work. The spans that start inside it, such as those of Deno's `fetch`, are its
 * children. It records the outcome in the attribute `penstock.outcome`, and a failure or a defect as its error. With
 * telemetry off it does nothing.
 *
 * Outside any span, a bare `fetch` leaves its own span active, so that Deno takes what follows for its children. `Http`
 * does not.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const price = (id: number) => pipe(IO.succeed(42), IO.span("price", { "order.id": id }));
 * assertEquals(await price(7), Either.right(42));
 * ```
 */
export function span(name: string, attributes?: SpanAttributes): <E, A, R>(self: IO<E, A, R>) => IO<E, A, R> {
  if (typeof name !== "string") throw new TypeError(`The name of a span must be a string, but is ${typeof name}`);
  return internalSpan(name, attributes);
}
