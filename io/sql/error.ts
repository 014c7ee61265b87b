import { TaggedError } from "../../either/mod.ts";

/**
 * Why a statement failed. `Busy` is a lock that was not free in time, a deadlock or a serialization failure, so trying
 * the transaction again may help. `Closed` is a connection that was closed, was lost or could not be made.
 */
export type SqlErrorReason = "Constraint" | "Busy" | "Closed" | "Other";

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

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { reason: SqlErrorReason; sqlState?: string | undefined; cause?: unknown }) {
    super(message, fields);
    this.reason = fields.reason;
    if (fields.sqlState !== undefined) this.sqlState = fields.sqlState;
  }
}
