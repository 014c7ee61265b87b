// Which requests are sent again.

import { exponential, type RetryOptions } from "../../../io/mod.ts";
import { withRetryDefaults } from "../../_wire/mod.ts";
import type { HttpError } from "../../mod.ts";

/** As many as client-go makes. */
const RETRIES_WHEN_ASKED = 10;
const RETRIES_OF_A_READ = 2;
const backoff = /* @__PURE__ */ exponential({ base: 250, max: 2_000 });

/**
 * The retries of one request. A write whose answer was lost may have happened, and sent again it would conflict with
 * itself. So it is retried only when the server asks for that.
 */
export function retriesOf(isRead: boolean, given: RetryOptions<HttpError> = {}): RetryOptions<HttpError> {
  const usual = withRetryDefaults(given);
  let others = 0;
  return withRetryDefaults({
    times: given.times ?? RETRIES_WHEN_ASKED,
    // `withRetryDefaults` waits for as long as `Retry-After` says.
    delay: given.delay ?? ((attempt, error) => namesWait(error) ? 0 : backoff(attempt)),
    while: (error, attempt) =>
      isRead
        ? usual.while!(error, attempt) && (asksForRetry(error) || ++others <= (given.times ?? RETRIES_OF_A_READ))
        : asksForRetry(error),
  });
}

function asksForRetry(error: HttpError): boolean {
  return error._tag === "StatusError" && (error.status === 429 || (error.status >= 500 && namesWait(error)));
}

function namesWait(error: HttpError): boolean {
  return error._tag === "StatusError" && /^\d+$/.test(error.headers.get("retry-after") ?? "");
}
