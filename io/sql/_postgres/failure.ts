import { hideSecrets } from "../../../_internal/mod.ts";
import { oneLine, placeOf, toError } from "../../../either/_message/mod.ts";
import { excerpt } from "../_query/mod.ts";
import { SqlError, type SqlErrorReason, type ViolatedConstraint } from "../error.ts";
import { isServerError, type Parameter, type ServerError } from "./pg.ts";

/** A failure that is not the server's, and has a reason. Whatever else is thrown has the reason `Other`. */
export class DriverError extends Error {
  constructor(message: string, readonly reason: SqlErrorReason, readonly sqlState?: string) {
    super(message);
  }
}

/** A transaction in which a statement has failed. */
export const ABORTED = "25P02";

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

/** The rows of a statement that has run cannot be read. */
export class UnreadableRows extends DriverError {
  constructor(thrown: unknown) {
    super(toError(thrown).message, "Other");
  }
}

/** Whether the session has ended or would not start. A mere ERROR with such a code is about another, as of `dblink`. */
export function isAboutConnection({ code, severity }: ServerError): boolean {
  return severity !== "ERROR" && /^(08(?!P01)|57P|25P0[34])/.test(code);
}

/** Whether the server closes the connection after this error. The severity may be in another language. */
export function isFatal(error: ServerError): boolean {
  return error.severity === "FATAL" || isAboutConnection(error);
}

function reasonOf(error: ServerError): SqlErrorReason {
  if (error.code.startsWith("23")) return "Constraint";
  // A serialization failure, a deadlock, a lock that is not free, and too many connections.
  if (/^(40001|40P01|55P03|53300)$/.test(error.code)) return "Busy";
  return isAboutConnection(error) ? "Closed" : "Other";
}

const CONSTRAINT_KINDS: Readonly<Record<string, ViolatedConstraint["kind"]>> = {
  23001: "ForeignKey",
  23502: "NotNull",
  23503: "ForeignKey",
  23505: "Unique",
  23514: "Check",
};

function constraintOf(thrown: unknown): ViolatedConstraint | undefined {
  if (!isServerError(thrown) || !thrown.code.startsWith("23")) return undefined;
  return { kind: CONSTRAINT_KINDS[thrown.code] ?? "Other", ...thrown.constraint && { name: thrown.constraint } };
}

/** A statement as the user wrote it, and as it was sent after `offset` characters of our own. */
interface Sent {
  readonly source: string;
  readonly sent: string;
  readonly offset: number;
  readonly values: readonly Parameter[] | undefined;
}

/** The failure of a statement. It quotes the line that the server points to, or else the start. */
export function statementFailure({ source, sent, offset, values }: Sent, thrown: unknown): SqlError {
  if (thrown instanceof UnreadableRows) return failureOf(`Ran ${excerpt(source)}, but cannot read its rows`, thrown);
  const lines = source.split(/\r\n?|\n/);
  const position = isServerError(thrown) ? Number(thrown.position) - offset : NaN;
  if (!(position > 0) || !source.trim().includes("\n")) {
    return failureOf(`Cannot run ${excerpt(source)}`, thrown, values);
  }
  // The server counts characters, and from 1.
  const before = Array.from(sent).slice(0, position - 1).join("");
  const { line } = placeOf(before, before.length);
  return failureOf(`Cannot run line ${line}, ${excerpt(lines[line - 1] ?? "")}`, thrown, values);
}

/** The failure for what was thrown. The server's error is not kept, since its `detail` and `where` quote values. */
export function failureOf(opening: string, thrown: unknown, values: readonly Parameter[] = []): SqlError {
  const { message, reason, sqlState } = explain(thrown, values);
  const fields = { reason, sqlState, constraint: constraintOf(thrown), cause: new Error(message) };
  return new SqlError(`${opening}: ${oneLine(message)}`, fields);
}

function explain(thrown: unknown, values: readonly Parameter[]): DriverError {
  if (thrown instanceof DriverError) return thrown;
  if (!isServerError(thrown)) return new DriverError(toError(thrown).message, "Other");
  if (thrown.code === ABORTED) return aborted();
  const said = [thrown.message, thrown.hint].flatMap((text) => text ? withoutValues(text, thrown, values) : []);
  return new DriverError(said.join(". Hint: "), reasonOf(thrown), thrown.code);
}

function withoutValues(
  message: string,
  { code, routine, position }: ServerError,
  values: readonly Parameter[],
): string {
  const isRaised = routine === "exec_stmt_raise" || code.startsWith("P0");
  // These name only the schema, or the statement's own text.
  if (values.length === 0 || (!isRaised && (code.startsWith("23") || position !== undefined))) return message;
  // Bad data is quoted in part or changed, so all that follows the first quote or colon goes.
  if (!isRaised && code.startsWith("22")) message = message.replace(/".*"/s, '"…"').replace(/: (?!"…"$).*/s, ": …");
  const texts = values.filter((value) => value !== null).map((value) =>
    typeof value === "string" ? value : value.subarray(0, 1_000).toHex()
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
