import { TaggedError } from "./tagged_error.ts";

/** One thing that is wrong with some data, and where. */
export interface Issue {
  /** What is wrong. */
  readonly message: string;
  /** The keys that lead to the value, when a schema refused it. Empty for the value as a whole. */
  readonly path?: readonly (string | number)[];
  /** The line, from 1, when the text could not be decoded or parsed. */
  readonly line?: number;
  /** The column on that line, from 1, in UTF-16 code units. */
  readonly column?: number;
}

/**
 * Data was not what it should be: invalid bytes, malformed JSON, or a value that a schema refused.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new Either.DecodeError("Cannot read the row", { issues: [{ message: "not a date", path: ["born"] }] });
 * assertEquals(error.issues[0]?.path, ["born"]);
 * ```
 */
export class DecodeError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "DecodeError";
  /** Everything that was found wrong. */
  readonly issues: readonly Issue[];

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { issues: readonly Issue[]; cause?: unknown }) {
    super(message, fields);
    this.issues = fields.issues;
  }
}

/**
 * Input went past a limit, and was refused before it could fill the memory.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(new Either.TooLargeError("Cannot take the upload", { limit: 1024 }).limit, 1024);
 * ```
 */
export class TooLargeError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "TooLargeError";
  /** The most that was allowed. */
  readonly limit: number;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { limit: number; cause?: unknown }) {
    super(message, fields);
    this.limit = fields.limit;
  }
}
