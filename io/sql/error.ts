import { TaggedError } from "../../either/mod.ts";
import { SPAN_MESSAGE } from "../_kit/mod.ts";

/**
 * Why a statement failed. `Busy` is a lock that was not free in time, a deadlock or a serialization failure, so trying
 * the transaction again may help. `Closed` is a connection that was closed, was lost or could not be made.
 */
export type SqlErrorReason = "Constraint" | "Busy" | "Closed" | "Other";

/**
 * The rule of the schema that a row broke.
 *
 * @internal
 */
export interface ViolatedConstraint {
  /** `Unique` is for a primary key too. */
  readonly kind: "Unique" | "NotNull" | "ForeignKey" | "Check" | "Other";
  /** Its name, if the database tells it. For a key or a `NOT NULL`, SQLite names the columns, as in `users.email`. */
  readonly name?: string;
}

/**
 * The database could not be opened, or refused a statement. Its message holds the statement, but none of its values.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const result = await Sql.withConnection(Sql.sqlite(":memory:"), () => Sql.query(Sql.sql`SELECT * FROM none`));
 * assertEquals(Either.isLeft(result) && result.left.message, 'Cannot run "SELECT * FROM none": no such table: none');
 * ```
 */
export class SqlError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "SqlError";
  /** Why it failed. */
  readonly reason: SqlErrorReason;
  /** PostgreSQL's code for it, such as `"23505"` for a value that is not unique. */
  declare readonly sqlState?: string;
  /** What was broken, if the reason is `Constraint`. */
  declare readonly constraint?: ViolatedConstraint;

  /** Makes the error from its message and fields. */
  constructor(
    message: string,
    fields: {
      reason: SqlErrorReason;
      sqlState?: string | undefined;
      constraint?: ViolatedConstraint | undefined;
      cause?: unknown;
    },
  ) {
    super(message, fields);
    this.reason = fields.reason;
    if (fields.sqlState !== undefined) this.sqlState = fields.sqlState;
    if (fields.constraint !== undefined) this.constraint = fields.constraint;
    // The message quotes the statement, whose literals may be data.
    const codes = [fields.reason, fields.constraint?.kind, fields.sqlState];
    Object.defineProperty(this, SPAN_MESSAGE, { value: `A statement failed: ${codes.filter(Boolean).join(", ")}` });
  }
}
