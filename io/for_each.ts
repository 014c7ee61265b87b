import { checkCount } from "../either/_message/mod.ts";
import { type Collection, freshEachRun, inShapeOf, type MemberOf, membersOf } from "../option/_shape/mod.ts";
import { branch, type Branches, chain, type Step, SUCCESS, unit, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { succeed, sync } from "./make.ts";

/** How much work runs at the same time. */
export interface ConcurrencyOptions {
  /** The most that runs at once: 1 or more, or `Infinity`. */
  readonly concurrency?: number | undefined;
}

/**
 * Runs `fn` for each item, one by one unless `concurrency` says otherwise, and collects the values in the order of the
 * items. An item is pulled only when there is room for it. An iterator, unlike an array, serves only one run.
 *
 * The first failure is the result: no further item starts, and those under way are cancelled and waited for. To keep
 * going instead, wrap the work in `IO.either`.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const doubled = IO.forEach([3, 1, 2], (n) => pipe(IO.sleep(n), IO.map(() => n * 2)), { concurrency: 2 });
 * assertEquals(await doubled, Either.right([6, 2, 4]));
 * ```
 */
export function forEach<A, T extends AnyIO>(
  items: Iterable<A>,
  fn: (item: A, index: number) => T,
  options: ConcurrencyOptions = {},
): IO<FailureOf<T>, SuccessOf<T>[], EnvOf<T>> {
  const { concurrency = 1 } = options;
  checkCount("concurrency", concurrency, 1);
  const fresh = freshEachRun(items);

  return withFiber((fiber) => {
    const iterator = fresh(items[Symbol.iterator]());
    const results: unknown[] = [];
    let exhausted = false;

    // A worker: it takes items until none is left.
    const work: Step = withFiber(() => {
      if (exhausted) return unit;
      const next = iterator.next();
      if (next.done) {
        exhausted = true;
        return unit;
      }
      const index = results.push(undefined) - 1;
      return chain(fn(next.value, index), (value) => {
        results[index] = value;
        return work;
      });
    });

    // Each worker queues the next as it starts, so there are never many more workers than items.
    function startWorker(branches: Branches, count: number): void {
      const worker = withFiber(() => {
        if (count < concurrency && !exhausted) startWorker(branches, count + 1);
        return work;
      });
      branches.start(worker);
    }

    fiber.guard((exit) => {
      if (exit.op === SUCCESS) return succeed(results);
      if (exhausted || !iterator.return) return exit;
      fiber.cleanUpAfter(exit);
      return sync(() => iterator.return!());
    });
    return concurrency === 1 ? work : branch((branches) => startWorker(branches, 1));
  });
}

/**
 * Runs a tuple, an array or a record of IOs, all at once unless `concurrency` says otherwise, and gives their values
 * in the same shape. The first failure cancels the rest, as in {@link forEach}.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const both = IO.all({ name: IO.succeed("Ada"), born: IO.succeed(1815) });
 * assertEquals(await both, Either.right({ name: "Ada", born: 1815 }));
 * ```
 */
export function all<const C extends Collection<AnyIO>>(
  ios: C,
  options: ConcurrencyOptions = {},
): IO<FailureOf<MemberOf<C>>, { -readonly [K in keyof C]: SuccessOf<C[K]> }, EnvOf<MemberOf<C>>> {
  const { concurrency = Infinity } = options;
  return chain(
    forEach(membersOf<AnyIO>(ios), (io) => io, { concurrency }),
    (values) => succeed(inShapeOf(ios, values)),
  );
}
