import { type Either, getOrThrow, left, right } from "../either/mod.ts";
import { endTrace, type Exit, FAILURE, Fiber, Run, SUCCESS, toPromise, withEmptyQueue } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, SuccessOf } from "./io.ts";

/** How to run an IO. */
export interface RunOptions {
  /** Cancels the run. */
  readonly signal?: AbortSignal | undefined;
  /**
   * Receives each error that cannot be the outcome because another one is, such as the failure of a cleanup after a
   * failure of the work. The default is `console.error`.
   */
  readonly onSuppressed?: ((error: unknown) => void) | undefined;
}

/**
 * The options of a run. They are required, with `env`, only if the IO needs an environment.
 *
 * @internal
 */
export type RunArguments<R, Options = RunOptions> = unknown extends R ? [options?: Options & { readonly env?: object }]
  : [options: Options & { readonly env: R }];

/**
 * Runs an IO, and resolves to its failure or its value. It rejects with whatever was thrown in the work, or with the
 * signal's reason if the run was cancelled. In every case all cleanup has finished by then.
 *
 * `await io` does the same with no options.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * assertEquals(await IO.run(IO.succeed(1)), Either.right(1));
 * await assertRejects(() => IO.run(IO.never, { signal: AbortSignal.timeout(1) }), DOMException);
 * ```
 */
export function run<T>(
  io: T & AnyIO,
  ...options: RunArguments<EnvOf<T>>
): Promise<Either<FailureOf<T>, SuccessOf<T>>>;
export function run(io: AnyIO, options?: RunOptions & { env?: unknown }): Promise<Either<unknown, unknown>> {
  return toPromise(io, options);
}

/**
 * Runs an IO, and resolves to its value or rejects with its failure. Use it in tests, and where a framework expects a
 * throw. The report of a failed test, or of an uncaught error, shows the `yield*` lines that the failure passed.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * assertEquals(await IO.runOrThrow(IO.succeed(1)), 1);
 * await assertRejects(() => IO.runOrThrow(IO.fail(new RangeError("too far"))), RangeError);
 * ```
 */
export function runOrThrow<T>(io: T & AnyIO, ...options: RunArguments<EnvOf<T>>): Promise<SuccessOf<T>>;
export async function runOrThrow(io: AnyIO, options?: RunOptions & { env?: unknown }): Promise<unknown> {
  try {
    return getOrThrow(await toPromise(io, options));
  } catch (thrown) {
    if (thrown !== options?.signal?.reason) endTrace(thrown, runOrThrow);
    throw thrown;
  }
}

/**
 * Runs an IO that never waits, and returns its failure or its value. What the work throws is thrown.
 *
 * @throws {TypeError} If the IO waits for a promise or a timer. It is cancelled then, and cleans up.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(IO.runSync(IO.sync(() => 1 + 1)), Either.right(2));
 * assertThrows(() => IO.runSync(IO.sleep(10)), TypeError);
 * ```
 */
export function runSync<T>(
  io: T & AnyIO,
  ...options: RunArguments<EnvOf<T>, Omit<RunOptions, "signal">>
): Either<FailureOf<T>, SuccessOf<T>>;
export function runSync(io: AnyIO, options?: RunOptions & { env?: unknown }): Either<unknown, unknown> {
  let exit: Exit | undefined;
  const fiber = new Fiber(
    { run: new Run(options?.onSuppressed), inherited: { env: options?.env as object } },
    (ended) => exit = ended,
  );
  fiber.run.steps = Infinity;
  withEmptyQueue(() => fiber.resume(io, true));
  if (!exit) {
    const error = new TypeError("Cannot run the IO synchronously: it waits for a promise or a timer. Await it instead");
    withEmptyQueue(() => fiber.run.schedule({ run: fiber.run, advance: () => fiber.cancel(error) }, true));
    throw error;
  }
  if (exit.op === SUCCESS) return right(exit.data);
  if (exit.op === FAILURE) return left(exit.data);
  throw exit.data;
}
