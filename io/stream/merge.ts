import { Ring } from "../../_internal/mod.ts";
import { chain, type Exit, finallyDo, type Next, SUCCESS, unit, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, succeed, uncancellable } from "../mod.ts";
import { BackgroundFibers } from "./_background.ts";
import { open, produce, type Source } from "./_plan/mod.ts";
import type { AnyStream, ElementIn, EnvIn, FailureIn, Stream } from "./stream.ts";

/**
 * Streams the elements of all the streams as they come, and ends when all have. Each keeps its own order, and is released
 * when it ends. The first failure stops the rest.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const late = pipe(Stream.fromIterable(["late"]), Stream.tap(() => IO.sleep(1)));
 * const both = Stream.merge(late, Stream.fromIterable(["early"]));
 * assertEquals(await Stream.collect(both), Either.right(["early", "late"]));
 * ```
 */
export function merge<S extends AnyStream[]>(
  ...streams: S
): Stream<FailureIn<S[number]>, ElementIn<S[number]>, EnvIn<S[number]>> {
  return produce((outlet) => {
    const background = new BackgroundFibers();
    const unopened = [...streams];
    /** The sources that have not been closed. */
    const sources = new Set<Source<unknown>>();
    /** The sources to pull. One comes back here when what it gave has been handed out. */
    const idle: Source<unknown>[] = [];
    const arrived = new Ring<readonly [Source<unknown>, Exit]>();
    let pulling = 0;

    function pull(source: Source<unknown>, most: number): void {
      const release = uncancellable(withFiber(() => {
        sources.delete(source);
        return source.close();
      }));
      const next = () => chain(source.pull(most), (batch) => batch ? succeed(batch) : chain(release, () => unit));
      pulling++;
      background.start(next, (exit) => {
        pulling--;
        arrived.push([source, exit]);
      });
    }

    function look(most: number): Next | undefined {
      for (const source of unopened.splice(0).map(open)) {
        sources.add(source);
        idle.push(source);
      }
      for (const source of idle.splice(0)) pull(source, most);
      if (arrived.size === 0) {
        if (pulling > 0) return undefined;
        outlet.end();
        return unit;
      }
      const [source, exit] = arrived.shift();
      if (sources.has(source)) idle.push(source);
      if (exit.op !== SUCCESS) return exit;
      if (exit.data) outlet.pushAll(exit.data as unknown[]);
      return unit;
    }

    return {
      fill: (most) => background.fill(() => look(most)),
      close: () =>
        background.close(() =>
          [...sources].reduceRight<AnyIO>((later, source) => finallyDo(later, () => source.close()), unit)
        ),
    };
  });
}
