import { TaggedError } from "../mod.ts";

/**
 * A value does not convert exactly. Its message shows the start of the value, so do not log one that is about a secret.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assertEquals } from "@std/assert";
 *
 * const result = Convert.toInt("cat");
 * assertEquals(Either.isLeft(result) && [result.left.value, result.left.target], ["cat", "integer"]);
 * ```
 */
export class ConvertError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "ConvertError";
  /** What was given. */
  readonly value: unknown;
  /** What it should have become, such as `"integer"` or the name of a class. */
  readonly target: string;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { value: unknown; target: string; cause?: unknown }) {
    super(message, fields);
    this.value = fields.value;
    this.target = fields.target;
  }
}
