import { type Given, isIO } from "../option/_shape/mod.ts";
import { chain, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, IO } from "./io.ts";
import { succeed, sync } from "./make.ts";
import { semaphore } from "./semaphore.ts";

/** A value that concurrent work shares. */
export interface Atomic<A> {
  /** Gives the value as the last finished change left it. It never waits. */
  get(): IO<never, A>;
  /** Replaces the value, after the changes that are under way. */
  set(value: A): IO<never, void>;
  /**
   * Replaces the value with what `fn` makes of it, and gives the new one. `fn` may return an IO: other changes wait for
   * it, and if it fails or is cancelled, the value stays.
   */
  update<E = never, R = unknown>(fn: (value: A) => A | IO<E, A, R>): IO<Given<E>, A, Given<R>>;
}

/**
 * Makes a shared value whose changes happen one at a time.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const count = IO.atomic(0);
 * const slowIncrement = count.update((n) => pipe(IO.sleep(1), IO.map(() => n + 1)));
 * await IO.all([slowIncrement, slowIncrement, count.update((n) => n + 1)]);
 * assertEquals(await count.get(), Either.right(3));
 * ```
 */
export function atomic<A>(initial: A): Atomic<A> {
  const lock = semaphore(1);
  let current = initial;
  const store = (value: unknown) => succeed(current = value as A);
  return {
    get: () => sync(() => current),
    set: (value) => lock(sync(() => void (current = value))),
    update: (fn) =>
      lock(withFiber(() => {
        const next = fn(current);
        return isIO(next) ? chain(next as AnyIO, store) : store(next);
      })),
  };
}
