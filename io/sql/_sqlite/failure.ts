import { oneLine, toError } from "../../../either/_message/mod.ts";
import type { Value } from "../driver.ts";
import { SqlError, type SqlErrorReason, type ViolatedConstraint } from "../error.ts";

/** SQLite's primary result codes: BUSY, LOCKED and CONSTRAINT. */
const REASONS: Readonly<Record<number, SqlErrorReason>> = { 5: "Busy", 6: "Busy", 19: "Constraint" };

const CONSTRAINT_KINDS: Readonly<Record<string, ViolatedConstraint["kind"]>> = {
  "UNIQUE": "Unique",
  "NOT NULL": "NotNull",
  "FOREIGN KEY": "ForeignKey",
  "CHECK": "Check",
};

/** What `node:sqlite` itself throws once it is closed. */
export function closed(): Error {
  return Object.assign(new Error("the connection is closed"), { code: "ERR_INVALID_STATE" });
}

/** The failure for what SQLite threw. `opening` starts its message. */
export function failureOf(opening: string, thrown: unknown, values: readonly Value[] = []): SqlError {
  const { message, errcode, code } = toError(thrown) as Error & { errcode?: number; code?: string };
  const reason = REASONS[errcode! & 0xff] ?? (code === "ERR_INVALID_STATE" ? "Closed" : "Other");
  // A constraint's message names only the schema. Others may quote a value or a piece of one, as for a bad JSON path.
  const why = errcode === undefined || reason === "Constraint" ? message : withoutValues(message, values);
  const constraint = reason === "Constraint" ? constraintIn(message) : undefined;
  const cause = Object.assign(new Error(why), errcode === undefined ? {} : { errcode });
  return new SqlError(`${opening}: ${oneLine(why)}`, { reason, constraint, cause });
}

/** SQLite tells what was broken only in its message. For a unique key it names the columns, unless it is an expression. */
function constraintIn(message: string): ViolatedConstraint {
  const [, words = "", index, columns] = /^([A-Z ]+) constraint failed(?:: (?:index '(.*)'|(.*)))?$/s.exec(message) ??
    [];
  const name = index ?? columns;
  const kind = CONSTRAINT_KINDS[words] ?? "Other";
  return name === undefined ? { kind } : { kind, name };
}

function withoutValues(message: string, values: readonly Value[]): string {
  const texts = values.filter((value) => typeof value === "string");
  const hide = (piece: string) =>
    texts.some((text) => text.includes(piece) || (text.length > 2 && piece.includes(text))) ? "…" : piece;
  return message.replace(/(?<=['"]).+(?=['"])|(?<=: )[^'"]+$/s, (piece) => hide(piece.replaceAll("''", "'")));
}
