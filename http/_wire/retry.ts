import { exponential, type RetryOptions } from "../../io/mod.ts";
import type { HttpError } from "../errors.ts";

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const LONGEST_RETRY_AFTER = 60_000;
const backoff = /* @__PURE__ */ exponential({ base: 250, max: 10_000 });

/** Retry options with the defaults filled in, which honour `Retry-After`. */
export function withRetryDefaults(options: RetryOptions<HttpError> = {}): RetryOptions<HttpError> {
  const { times, delay = backoff, while: worthRetrying = mayPass } = options;
  return {
    times,
    while: (error, attempt) =>
      error._tag !== "RequestError" && retryAfter(error) <= LONGEST_RETRY_AFTER && worthRetrying(error, attempt),
    delay: (attempt, error) => Math.max(retryAfter(error), typeof delay === "function" ? delay(attempt, error) : delay),
  };
}

/** See `Http.isTransient`. */
export function mayPass(error: HttpError): boolean {
  if (error._tag !== "StatusError") return error._tag === "NetworkError" || error._tag === "TimeoutError";
  return PASSING_STATUSES.includes(error.status) && retryAfter(error) <= LONGEST_RETRY_AFTER;
}

/** The milliseconds that the server asked for, or 0. Of several values, the longest counts. */
function retryAfter(error: HttpError): number {
  const header = error._tag === "StatusError" ? error.headers.get("retry-after") : null;
  // The comma after a weekday is part of a date.
  return header === null ? 0 : Math.max(...header.split(/(?<=\d|GMT), /).map(waitFor));
}

/** The milliseconds for seconds or a date. */
function waitFor(value: string): number {
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // An HTTP date starts with its weekday, and is in GMT even in the one form that does not say so.
  const date = /^[a-z]{3}/i.test(value) ? Date.parse(value.endsWith("GMT") ? value : `${value} GMT`) : NaN;
  return Math.max(0, date - Date.now()) || 0;
}
