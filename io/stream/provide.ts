import type { Fitting, Without } from "../_kit/mod.ts";
import { withFiber } from "../_runtime/mod.ts";
import { type AnyIO, type IO, provide as provideIO } from "../mod.ts";
import { open, Plan } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * Supplies all of the stream's environment, or a part of it, as `IO.provide` does. The consumer does not get it.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const greetings = pipe(Stream.fromIO(IO.ask<{ name: string }>()), Stream.map(({ name }) => `Hello, ${name}`));
 * assertEquals(await pipe(greetings, Stream.provide({ name: "Ada" }), Stream.collect), Either.right(["Hello, Ada"]));
 * ```
 */
export function provide<P extends object>(
  env: P,
): <E, A, R>(self: Stream<E, A, R> & Fitting<NoInfer<R>, P>) => Stream<E, A, Without<R, P>> {
  const provided = (step: () => AnyIO) => provideIO<object>(env)(withFiber(step) as IO<never, never>);
  return (self) =>
    new Plan(() => {
      const source = open(self);
      return { pull: (most) => provided(() => source.pull(most)), close: () => provided(() => source.close()) };
    });
}
