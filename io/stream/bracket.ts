import { chain, FAILURE, Task, unit, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, bracket as bracketIO, type EnvOf, type FailureOf, queue, type SuccessOf } from "../mod.ts";
import { open, Plan, type Source } from "./_plan/mod.ts";
import type { AnyStream, ElementIn, EnvIn, FailureIn, Stream } from "./stream.ts";

/**
 * Acquires a resource at the first read, streams what `use` makes of it, and releases it however the consumer stops. As
 * in `IO.bracket`, neither `acquire` nor `release` can be cancelled, and `release` may return an IO, a promise or nothing.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const log: string[] = [];
 * const rows = Stream.bracket(IO.succeed([1, 2, 3]), (table) => Stream.fromIterable(table), () => log.push("closed"));
 *
 * assertEquals(await pipe(rows, Stream.take(2), Stream.collect), Either.right([1, 2]));
 * assertEquals(log, ["closed"]);
 * ```
 */
export function bracket<T extends AnyIO, S extends AnyStream, V>(
  acquire: T,
  use: (resource: SuccessOf<T>) => S,
  release: (resource: SuccessOf<T>) => V,
): Stream<FailureOf<T | V> | FailureIn<S>, ElementIn<S>, EnvOf<T | V> & EnvIn<S>> {
  return new Plan(() => {
    // A pull may have a fiber that ends with it, and ends its forks. So the resource is held by a task of its own.
    let holder: Task | undefined;
    let source: Source<unknown> | undefined;
    // These queues stay empty. To take from one is to wait until it is closed.
    let acquired = queue(1);
    const finished = queue(1);

    const holding = bracketIO(acquire, (resource) => {
      const opened = source = open(use(resource));
      acquired.close();
      return chain(finished.take(), () => opened.close());
    }, release);

    /** After a failure, the next pull acquires again. */
    function raise(): AnyIO {
      const failed = holder!;
      holder = undefined;
      acquired = queue(1);
      return failed.join();
    }

    return {
      pull: (most) =>
        source?.pull(most) ?? withFiber((fiber) => {
          holder ??= new Task(fiber, holding, acquired.close);
          return chain(acquired.take(), () => source?.pull(most) ?? withFiber(raise));
        }),
      close: () =>
        withFiber(() => {
          finished.close();
          // A failure to acquire no longer matters once the consumer has stopped.
          return chain(holder?.ended() ?? unit, () =>
            !source && holder?.exit?.op === FAILURE ? unit : holder?.exit ?? unit);
        }),
    };
  });
}
