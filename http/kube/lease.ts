import { checkDuration, quote } from "../../either/_message/mod.ts";
import { now } from "../../function/_time/mod.ts";
import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { cannot, checkHandler, checkOptions, onObject } from "./_client/mod.ts";
import { isOvertaken, LeaseClaim, leases } from "./_lease_claim.ts";
import { printRetry, ReconnectPolicy } from "./_watch/mod.ts";
import type { Env } from "./client.ts";
import { type Failure, KubeError } from "./error.ts";
import type { Ref } from "./kind.ts";

/** Which Lease to hold, and as whom. */
export interface LeaseOptions {
  /** The name of the Lease, which is made if it is missing. */
  readonly name: string;
  /** The default is the client's. */
  readonly namespace?: string | undefined;
  /** Who the Lease says its holder is, such as a pod's name. The default is a random one for each run. */
  readonly identity?: string | undefined;
  /** How many milliseconds rivals wait for a holder that has gone silent. The default is 15,000. */
  readonly duration?: number | undefined;
  /** Receives each failure to reach the Lease that does not end the run. By default it is printed to standard error. */
  readonly onError?: ((error: Failure) => void) | undefined;
}

/** The shares of a lease's duration. For 15 s, they are client-go's usual 2 s and 10 s. */
const BETWEEN_TRIES = 2 / 15;
const TO_RENEW = 2 / 3;

/**
 * Waits to lead, runs the work while it renews the Lease, and then gives the Lease up. If it cannot renew for two thirds
 * of the `duration`, or the Lease is given to another, the work is cancelled, and the reason of the failure is
 * `LeaseLost`. That leaves a third of the duration for its cleanup. A process that is paused cannot stop in time.
 *
 * While it waits, it reports and fails as a watch does. The `identity` is random by default. Unlike client-go, it does
 * not take a Lease for its own because the identity is the same, so a process that comes back after a crash waits for
 * the expiry. Against client-go, which sees renewals only to the second, use a `duration` above 3 s.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const job = pipe(IO.succeed("done by one at a time"), Kube.withLease({ name: "nightly" }));
 * assertEquals(await IO.run(job, { env: { kube: Kube.fakeClient() } }), Either.right("done by one at a time"));
 * ```
 */
export function withLease(options: LeaseOptions): <E, A, R>(self: IO.IO<E, A, R>) => IO.IO<E | Failure, A, R & Env> {
  checkOptions(options, "name", "namespace", "identity", "duration", "onError");
  const { name, namespace, identity, duration = 15_000, onError } = options;
  checkDuration("duration", duration);
  const seconds = Math.ceil(duration / 1000);
  if (seconds < 1 || seconds >= 2 ** 31) {
    throw new RangeError(`duration must be above 0 and finite, but is ${duration}`);
  }
  // An empty holder means that the Lease is free.
  if (identity !== undefined && (typeof identity !== "string" || !identity || !identity.isWellFormed())) {
    throw new TypeError("identity must be text that is not empty. For a random one, leave it out");
  }
  checkHandler("onError", onError);
  const ref = { name, namespace };

  return (self) =>
    IO.suspend(() => {
      const claim = new LeaseClaim(ref, identity ?? crypto.randomUUID(), seconds);
      const leadership: Leadership = { ref, claim, duration, report: onError ?? printRetry, isLost: false };
      const release = pipe(
        IO.suspend(() => leadership.isLost ? IO.succeed(undefined) : inTime(claim.release(), leadership)),
        // The work's outcome stands, and the Lease will expire.
        IO.catchAll((error) => IO.sync(() => (onError ?? printUnreleased)(error))),
      );
      const lead = pipe(self, IO.alongside(IO.race([keepRenewing(leadership), expiry(leadership)])));
      return pipe(acquire(leadership), IO.flatMap(() => lead), IO.ensuring(release));
    }) as IO.IO<never, never>;
}

/** One run. */
interface Leadership {
  readonly ref: Ref;
  readonly claim: LeaseClaim;
  readonly duration: number;
  readonly report: (error: Failure) => void;
  isLost: boolean;
  /** Why the last renewal failed. */
  lastFailure?: Failure | undefined;
}

const acquire = /* @__PURE__ */ IO.fn(function* (leadership: Leadership) {
  const { claim, duration, report } = leadership;
  const policy = new ReconnectPolicy(report, Math.max(250, duration / 3));
  for (;;) {
    const taken = yield* IO.either(claim.acquire());
    if (taken._tag === "Left" && !isOvertaken(taken.left)) {
      yield* policy.after(taken.left);
      continue;
    }
    policy.recovered();
    if (taken._tag === "Right" && taken.right) {
      if (timeLeft(leadership) > duration / 3) return;
      // An answer that came late says little about who leads now.
      report(unanswered(leadership.ref, duration / 3));
    }
    const usual = duration * BETWEEN_TRIES * (1 + Math.random() / 5);
    const untilFree = claim.rival.until - now();
    yield* IO.sleep(untilFree > 0 ? Math.min(usual, untilFree) : usual);
  }
});

const keepRenewing = /* @__PURE__ */ IO.fn(function* (leadership: Leadership) {
  const { claim, duration, report } = leadership;
  // A try that hung has used up the wait before the next.
  for (let triedAt = claim.renewedAt;;) {
    yield* IO.sleep(Math.max(0, triedAt + duration * BETWEEN_TRIES - now()));
    triedAt = now();
    // After a pause, this timer may fire before that of the expiry.
    if (timeLeft(leadership) <= 0) return yield* expiry(leadership);
    const renewed = yield* IO.either(inTime(claim.renew(), leadership));
    leadership.lastFailure = renewed._tag === "Left" ? renewed.left : undefined;
    if (renewed._tag === "Left") report(renewed.left);
    else if (!renewed.right) {
      const { identity } = claim.rival;
      return yield* lose(leadership, identity ? `${quote(identity)} has taken it` : "somebody else has freed it");
    }
  }
});

/** It has a fiber of its own, so that no request can hold it up. */
const expiry = /* @__PURE__ */ IO.fn(function* (leadership: Leadership) {
  for (let left; (left = timeLeft(leadership)) > 0;) yield* IO.sleep(left);
  const why = `it could not be renewed within ${Math.round(leadership.duration * TO_RENEW)} ms`;
  return yield* lose(leadership, leadership.lastFailure ? `${why}. ${leadership.lastFailure.message}` : why);
});

function timeLeft({ claim, duration }: Leadership): number {
  return claim.renewedAt + duration * TO_RENEW - now();
}

/** A request that hangs must leave time for another, on a new connection. */
function inTime<A>(io: IO.IO<Failure, A, Env>, { ref, duration }: Leadership): IO.IO<Failure, A, Env> {
  const ms = Math.max(1_000, duration / 3);
  return pipe(io, IO.timeout(ms), IO.catchTag("TimeoutError", () => IO.fail(unanswered(ref, ms))));
}

function unanswered(ref: Ref, ms: number): IO.TimeoutError {
  const why = `the server did not answer within ${Math.round(ms)} ms`;
  return new IO.TimeoutError(`${cannot(onObject("update", leases, ref))}: ${why}`, { ms });
}

function lose(leadership: Leadership, why: string): IO.IO<KubeError, never> {
  leadership.isLost = true;
  const message = `${cannot(onObject("keep", leases, leadership.ref))}, so the work was stopped: ${why}`;
  return IO.fail(
    new KubeError(message, {
      code: 0,
      reason: "LeaseLost",
      ...leadership.lastFailure && { cause: leadership.lastFailure },
    }),
  );
}

function printUnreleased({ message }: Failure): void {
  console.error("%s", `${message} (the Lease was not given up, and will expire)`);
}
