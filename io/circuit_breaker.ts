import { checkCount, checkDuration } from "../either/_message/mod.ts";
import { TaggedError } from "../either/mod.ts";
import { now } from "../function/_time/mod.ts";
import { FAILURE, SUCCESS, withFiber } from "./_runtime/mod.ts";
import type { IO } from "./io.ts";
import { fail } from "./make.ts";

/**
 * A circuit breaker refused to start the work, because it has failed too often.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(new IO.CircuitOpenError("The circuit is open", { retryIn: 500 }).retryIn, 500);
 * ```
 */
export class CircuitOpenError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "CircuitOpenError";
  /** The milliseconds until a trial is let through. It is 0 while a trial is under way. */
  readonly retryIn: number;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { retryIn: number; cause?: unknown }) {
    super(message, fields);
    this.retryIn = fields.retryIn;
  }
}

/** When a circuit opens, and for how long. */
export interface CircuitBreakerOptions<E = unknown> {
  /** How many failures in a row open the circuit. */
  readonly failures: number;
  /** The milliseconds after which one trial is let through. */
  readonly resetAfter: number;
  /** Whether this failure counts. One that does not, such as a 404, shows that the other side works. By default all do. */
  readonly while?: ((error: E) => boolean) | undefined;
}

/** Runs the IO that it is given, unless the circuit is open. */
export type CircuitBreaker<Counted = unknown> = <E extends Counted, A, R>(
  self: IO<E, A, R>,
) => IO<E | CircuitOpenError, A, R>;

/**
 * Makes a guard that stops calling something that keeps failing. While the circuit is open, work fails at once with a
 * {@link CircuitOpenError}, whose `cause` is the last failure. After `resetAfter`, one trial runs: its success closes
 * the circuit, and its failure opens it again. Defects and cancellations do not count.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const breaker = IO.circuitBreaker({ failures: 1, resetAfter: 60_000 });
 * await breaker(IO.fail("down"));
 * const refused = await breaker(IO.succeed("not even tried"));
 * assert(Either.isLeft(refused));
 * assertEquals(refused.left._tag, "CircuitOpenError");
 * ```
 */
export function circuitBreaker<E = unknown>(options: CircuitBreakerOptions<E>): CircuitBreaker<E> {
  const { failures, resetAfter, while: counts = () => true } = options;
  checkCount("failures", failures, 1);
  checkDuration("resetAfter", resetAfter);
  // Opening or closing replaces the state, so work that started before that no longer counts.
  let state: { failed: number; open?: { until: number; cause: unknown; trying: boolean } } = { failed: 0 };

  return (self) =>
    withFiber((fiber) => {
      const started = state;
      const { open } = started;
      if (open) {
        const retryIn = Math.max(0, Math.ceil(open.until - now()));
        if (retryIn > 0 || open.trying) {
          const advice = open.trying ? "A trial is under way" : `Try again in ${retryIn} ms`;
          const message =
            `Cannot start the work: the circuit is open after ${started.failed} failures in a row. ${advice}`;
          return fail(new CircuitOpenError(message, { retryIn, cause: open.cause }));
        }
        open.trying = true;
      }
      fiber.guard((exit) => {
        if (open) open.trying = false;
        if (state !== started) return exit;
        if (exit.op === SUCCESS || (exit.op === FAILURE && !counts(exit.data as E))) {
          if (open) state = { failed: 0 };
          else state.failed = 0;
        } else if (exit.op === FAILURE && ++state.failed >= failures) {
          state = { ...state, open: { until: now() + resetAfter, cause: exit.data, trying: false } };
        }
        return exit;
      });
      return self;
    });
}
