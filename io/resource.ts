import { bracketExit, effectOf, type Exit, FAILURE, finallyDo, outcomeOf, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, Outcome, SuccessOf } from "./io.ts";

/** What {@link using} can release. */
export type Resource = Disposable | AsyncDisposable | { close(): unknown };

/**
 * What a resource's `close()` returns, if that is how it is released.
 *
 * @internal
 */
export type Closing<A> = A extends Disposable | AsyncDisposable ? never : A extends { close(): infer T } ? T : never;

/**
 * Acquires a resource, uses it, and releases it however the use ends. Neither `acquire` nor `release` can be
 * cancelled. `release` may return an IO, a promise or nothing. If it fails after a good use, that failure is the result.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const log: string[] = [];
 * const result = await IO.bracket(
 *   IO.sync(() => log.push("open")),
 *   () => IO.fail("broken"),
 *   () => log.push("close"),
 * );
 * assertEquals(result, Either.left("broken"));
 * assertEquals(log, ["open", "close"]);
 * ```
 */
export function bracket<T extends AnyIO, U extends AnyIO, V>(
  acquire: T,
  use: (resource: SuccessOf<T>) => U,
  release: (resource: SuccessOf<T>) => V,
): IO<FailureOf<T | U | V>, SuccessOf<U>, EnvOf<T | U | V>> {
  return bracketExit(acquire as IO<unknown, SuccessOf<T>, never>, use, (resource) => effectOf(release(resource)));
}

/**
 * Works as {@link bracket} for a resource that knows how to release itself: by `Symbol.asyncDispose`, by
 * `Symbol.dispose` or by `close()`, the first that it has.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * const listen = IO.sync(() => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
 * const freePort = await IO.using(listen, (listener) => IO.succeed(listener.addr.port));
 * assert(Either.getOrThrow(freePort) > 0);
 * ```
 */
export function using<T extends IO<unknown, Resource, never>, U extends AnyIO>(
  acquire: T,
  use: (resource: SuccessOf<T>) => U,
): IO<FailureOf<T | U | Closing<SuccessOf<T>>>, SuccessOf<U>, EnvOf<T | U | Closing<SuccessOf<T>>>> {
  return bracketExit(acquire, use as (resource: Resource) => U, (resource) => {
    const methods = resource as Partial<Disposable & AsyncDisposable & { close(): unknown }>;
    const release = methods[Symbol.asyncDispose] ?? methods[Symbol.dispose] ?? methods.close;
    if (!release) throw new TypeError("Cannot release the resource: it is not disposable, and has no close()");
    return effectOf(release.call(resource));
  });
}

/**
 * Runs `cleanup` after the work, however it ends, and does not let it be cancelled.
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * let cleaned = false;
 * await pipe(IO.never, IO.ensuring(IO.sync(() => cleaned = true)), IO.timeout(1));
 * assert(cleaned);
 * ```
 */
export function ensuring<T extends AnyIO>(
  cleanup: T,
): <E, A, R>(self: IO<E, A, R>) => IO<E | FailureOf<T>, A, R & EnvOf<T>> {
  return (self) => finallyDo(self, () => cleanup);
}

/**
 * Works as {@link ensuring}, with a cleanup that is told how the work ended. `fn` may return an IO, a promise or
 * nothing. It cannot turn an early end into a success.
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const outcomes: string[] = [];
 * await pipe(IO.never, IO.onExit(({ _tag }) => outcomes.push(_tag)), IO.timeout(1));
 * assertEquals(outcomes, ["Cancelled"]);
 * ```
 */
export function onExit<E, A, T>(
  fn: (outcome: Outcome<E, A>) => T,
): <F extends E, B extends A, R>(self: IO<F, B, R> & IO<E, A, never>) => IO<F | FailureOf<T>, B, R & EnvOf<T>> {
  const cleanup = (exit: Exit) => effectOf(fn(outcomeOf(exit)));
  return (self) => finallyDo(self, cleanup);
}

/** The key under which the reason for a cancellation may have a listener for the failures that it replaces. */
export const ON_REPLACED_FAILURE: unique symbol = /* @__PURE__ */ Symbol.for("penstock.onReplacedFailure");

/**
 * Lets the work finish once it has started. A cancellation that comes meanwhile takes effect right after it.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assert } from "@std/assert";
 *
 * let finished = false;
 * const work = pipe(IO.sleep(10), IO.tap(() => finished = true), IO.uncancellable);
 * assert(Either.isLeft(await pipe(work, IO.timeout(1))));
 * assert(finished);
 * ```
 */
export function uncancellable<T extends AnyIO>(self: T): IO<FailureOf<T>, SuccessOf<T>, EnvOf<T>> {
  return withFiber((fiber) => {
    fiber.mask((exit) => {
      if (exit.op === FAILURE && fiber.stopping) Object(fiber.cancellation!.data)[ON_REPLACED_FAILURE]?.(exit);
      return fiber.unlessStopping(exit);
    });
    return self;
  });
}
