import { checkCount } from "../../either/_message/mod.ts";
import { MAP, Step, unit } from "../_runtime/mod.ts";
import { open, Plan, transform } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * Keeps the bytes that pass the test.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const kept = pipe(Stream.fromIterable([new Uint8Array([1, 0, 2])]), Stream.filterBytes((byte) => byte !== 0));
 * assertEquals(await Stream.collect(kept), Either.right([new Uint8Array([1, 2])]));
 * ```
 */
export function filterBytes(
  predicate: (byte: number) => boolean,
): <E, R>(self: Stream<E, Uint8Array, R>) => Stream<E, Uint8Array<ArrayBuffer>, R> {
  return (self) =>
    transform<Uint8Array, Uint8Array>(self, (outlet) => (chunks) => {
      for (const chunk of chunks) {
        const kept = chunk.filter((byte) => predicate(byte));
        if (kept.length > 0) outlet.push(kept);
      }
    });
}

/**
 * Ends after `count` bytes, in the middle of a chunk if need be.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const start = pipe(Stream.fromIterable([new Uint8Array([1, 2, 3])]), Stream.takeBytes(2));
 * assertEquals(await Stream.collect(start), Either.right([new Uint8Array([1, 2])]));
 * ```
 */
export function takeBytes(count: number): <E, A extends Uint8Array, R>(self: Stream<E, A, R>) => Stream<E, A, R> {
  checkCount("count", count);
  return (self) =>
    new Plan(() => {
      const source = open(self);
      let left = count;
      const cut = (batch?: Uint8Array[]) => {
        const chunk = batch?.[0]?.subarray(0, left);
        left -= chunk?.length ?? 0;
        return chunk && [chunk];
      };
      return { pull: () => left === 0 ? unit : new Step(MAP, source.pull(1), cut), close: () => source.close() };
    });
}
