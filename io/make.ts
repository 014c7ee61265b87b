import { toError } from "../either/_message/mod.ts";
import { type Either, type LeftOf, type PlainError, type RightOf, tryCatch as tryEither } from "../either/mod.ts";
import { type Given, isIO, isThenable } from "../option/_shape/mod.ts";
import type { Option } from "../option/mod.ts";
import { FAILURE, MAY_RECUR, PROMISE, Step, SUCCESS, SUSPEND, SYNC, withFiber } from "./_runtime/mod.ts";
import type { AnyIO, Context, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";

/**
 * Gives a value that is already at hand.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.succeed(1), Either.right(1));
 * ```
 */
export function succeed<A>(value: A): IO<never, A> {
  return new Step(SUCCESS, value);
}

/**
 * Fails with `error`.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.fail("down"), Either.left("down"));
 * ```
 */
export function fail<E>(error: E): IO<E, never> {
  return new Step(FAILURE, error);
}

/**
 * Gives the Either's value, or fails with its failure. A generator needs no such step: `yield*` takes an Either.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.fromEither(Either.left("down")), Either.left("down"));
 * ```
 */
export function fromEither<T extends Either<unknown, unknown>>(either: T): IO<LeftOf<T>, RightOf<T>> {
  return either._tag === "Left" ? new Step(FAILURE, either.left) : new Step(SUCCESS, either.right);
}

/**
 * Makes a function that turns a None into a failure, and a Some into its value.
 *
 * @example
 * ```ts
 * import { Either, IO, Option, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const user = pipe(IO.succeed(Option.none), IO.flatMap(IO.fromOption(() => "no such user")));
 * assertEquals(await user, Either.left("no such user"));
 * ```
 */
export function fromOption<E>(onEmpty: () => E): <A>(option: Option<A>) => IO<E, A> {
  return (option) => option._tag === "Some" ? succeed(option.value) : withFiber(() => fail(onEmpty()));
}

/**
 * Calls `fn` at each run. Use it for work that should not throw: a throw is a defect.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * const next = IO.sync(() => ++count);
 * assertEquals([await next, await next], [Either.right(1), Either.right(2)]);
 * ```
 */
export function sync<A>(fn: () => A): IO<never, A> {
  return new Step(SYNC, undefined, fn);
}

/**
 * Builds an IO at each run. Use it for recursion, for state that each run needs afresh, and to merge the types of
 * several branches into one IO.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const countDown = (n: number): IO<never, string> => IO.suspend(() => n === 0 ? IO.succeed("done") : countDown(n - 1));
 * assertEquals(await countDown(100_000), Either.right("done"));
 * ```
 */
export function suspend<T extends AnyIO>(fn: () => T): IO<FailureOf<T>, SuccessOf<T>, EnvOf<T>> {
  return new Step(SUSPEND, MAY_RECUR, () => fn());
}

/**
 * Waits for a promise that should not reject: a rejection is a defect. On cancellation the context's `signal` aborts,
 * and the promise is no longer waited for.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.promise(() => new Response("hello").text()), Either.right("hello"));
 * ```
 */
export function promise<A>(fn: (context: Context) => PromiseLike<A>): IO<never, A> {
  return new Step(PROMISE, undefined, fn);
}

/**
 * Works as {@link promise}, but a rejection or a throw is a failure. Without `onError`, an `Error` is kept, and
 * anything else becomes the `cause` of one.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const body = IO.tryPromise(() => new Response("<html>").json(), () => "not JSON");
 * assertEquals(await body, Either.left("not JSON"));
 * ```
 */
export function tryPromise<A, E = PlainError>(
  fn: (context: Context) => PromiseLike<A>,
  onError?: (thrown: unknown) => E,
): IO<Given<E>, A> {
  return new Step(PROMISE, onError ?? toError, fn);
}

/**
 * Works as {@link sync}, but a throw is a failure, made as in {@link tryPromise}.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.tryCatch(() => new URL("nonsense"), () => "not a URL"), Either.left("not a URL"));
 * ```
 */
export function tryCatch<A, E = PlainError>(fn: () => A, onError?: (thrown: unknown) => E): IO<Given<E>, A> {
  return withFiber(() => fromEither(tryEither(fn, onError)));
}

/**
 * Turns a function that throws or rejects into one that returns an IO. Failures are made as in {@link tryPromise}.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const parse = IO.eitherize((body: string) => new Response(body).json(), () => "not JSON");
 * assertEquals(await parse("[1]"), Either.right([1]));
 * assertEquals(await parse("<html>"), Either.left("not JSON"));
 * ```
 */
export function eitherize<Args extends unknown[], A, E = PlainError>(
  fn: (...args: Args) => A,
  onError?: (thrown: unknown) => E,
): (...args: Args) => IO<Given<E>, A extends AnyIO ? A : Awaited<A>> {
  return (...args) =>
    withFiber(() => {
      const result = tryEither(() => ({ value: fn(...args) }), onError);
      if (result._tag === "Left") return fail(result.left);
      const { value } = result.right;
      return isThenable(value) && !isIO(value) ? tryPromise(() => value, onError) : succeed(value);
    });
}
