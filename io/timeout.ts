import { checkDuration } from "../either/_message/mod.ts";
import { TaggedError } from "../either/mod.ts";
import { within } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";

/**
 * Work took longer than it was allowed to, and was cancelled.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assert, assertInstanceOf } from "@std/assert";
 *
 * const result = await pipe(IO.never, IO.timeout(1));
 * assert(Either.isLeft(result));
 * assertInstanceOf(result.left, IO.TimeoutError);
 * ```
 */
export class TimeoutError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "TimeoutError";
  /** The time that was allowed. */
  readonly ms: number;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { ms: number; cause?: unknown }) {
    super(message, fields);
    this.ms = fields.ms;
  }
}

/**
 * Cancels the work after `ms` milliseconds, waits for its cleanup, and fails with a {@link TimeoutError}. `Infinity`
 * sets no limit. Put it before `retry` to limit each attempt, and after it to limit them all together.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await pipe(IO.succeed("in time"), IO.timeout(1_000)), Either.right("in time"));
 * ```
 */
export function timeout(ms: number): <E, A, R>(self: IO<E, A, R>) => IO<E | TimeoutError, A, R> {
  checkDuration("timeout", ms);
  return (self) => within(ms, self, () => new TimeoutError(`The work did not finish within ${ms} ms`, { ms }));
}
