import { hideSecrets } from "../../../_internal/mod.ts";
import { oneLine, toError } from "../../../either/_message/mod.ts";
import { SqlError, type SqlErrorReason } from "../error.ts";
import { isServerError, type Parameter, type ServerError } from "./pg.ts";

/** A failure that is not the server's, and has a reason. Whatever else is thrown has the reason `Other`. */
export class DriverError extends Error {
  constructor(message: string, readonly reason: SqlErrorReason, readonly sqlState?: string) {
    super(message);
  }
}

/** A transaction in which a statement has failed. */
const ABORTED = "25P02";

export function aborted(): DriverError {
  const why = "an earlier statement of the transaction has failed or was cancelled, and PostgreSQL keeps none of it";
  return new DriverError(
    `${why}. To go on after a failure, put that statement in a Sql.transaction of its own`,
    "Other",
    ABORTED,
  );
}

export function closed(): DriverError {
  return new DriverError("the connection is closed", "Closed");
}

/** What went wrong on the way to the server. */
export function driverError(what: string, thrown: unknown, reason: SqlErrorReason): DriverError {
  const { message, code } = toError(thrown) as Error & { code?: string };
  // A connection string has the password.
  return new DriverError(`${what} (${message.replace(/\w+:\/\/.*/s, "…") || code})`, reason);
}

/** Whether the server has ended the session, or would not start it. */
export function isFatal({ code }: ServerError): boolean {
  return /^(08(?!P01)|57P|25P0[34])/.test(code);
}

function reasonOf(error: ServerError): SqlErrorReason {
  if (error.code.startsWith("23")) return "Constraint";
  // A serialization failure, a deadlock, a lock that is not free, and too many connections.
  if (/^(40001|40P01|55P03|53300)$/.test(error.code)) return "Busy";
  return isFatal(error) ? "Closed" : "Other";
}

/** The failure for what was thrown. The server's error is not kept, since its `detail` and `where` quote values. */
export function failureOf(opening: string, thrown: unknown, values: readonly Parameter[] = []): SqlError {
  const { message, reason, sqlState } = explain(thrown, values);
  return new SqlError(`${opening}: ${oneLine(message)}`, { reason, sqlState, cause: new Error(message) });
}

function explain(thrown: unknown, values: readonly Parameter[]): DriverError {
  if (thrown instanceof DriverError) return thrown;
  if (!isServerError(thrown)) return new DriverError(toError(thrown).message, "Other");
  return thrown.code === ABORTED
    ? aborted()
    : new DriverError(withoutValues(thrown, values), reasonOf(thrown), thrown.code);
}

function withoutValues({ message, code, routine, position }: ServerError, values: readonly Parameter[]): string {
  const isRaised = routine === "exec_stmt_raise" || code.startsWith("P0");
  // These name only the schema, or the statement's own text.
  if (values.length === 0 || (!isRaised && (code.startsWith("23") || position !== undefined))) return message;
  // Bad data is quoted in part or changed, so all that follows the first quote or colon goes.
  if (!isRaised && code.startsWith("22")) message = message.replace(/".*"/s, '"…"').replace(/: (?!"…"$).*/s, ": …");
  const texts = values.filter((value) => value !== null).map((value) =>
    typeof value === "string"
      ? value
      : Array.from(value.subarray(0, 1_000), (byte) => byte.toString(16).padStart(2, "0")).join("")
  );
  message = hideSecrets(message, texts.filter((text) => text.length > 2));
  const lowered = texts.map((text) => text.toLowerCase());
  return message.replace(
    /"([^"]+)"|(?<!\$)\b\d+\b/g,
    (found, quoted?: string) =>
      quoted
        ? lowered.some((text) => text.includes(quoted.toLowerCase())) ? '"…"' : found
        : texts.includes(found)
        ? "…"
        : found,
  );
}
