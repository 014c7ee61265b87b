import { TaggedError } from "../either/mod.ts";

/** Why an operation on a file failed. `NotCapable` is a missing Deno permission; `PermissionDenied` is the system's. */
export type FileErrorReason =
  | "NotFound"
  | "AlreadyExists"
  | "PermissionDenied"
  | "NotCapable"
  | "IsADirectory"
  | "NotADirectory"
  | "NotEmpty"
  | "NoSpace"
  | "InvalidPath"
  | "Other";

/**
 * An operation on a file failed.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = await File.readText("no-such-file.txt");
 * assert(Either.isLeft(result) && result.left._tag === "FileError");
 * assertEquals(result.left.reason, "NotFound");
 * ```
 */
export class FileError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "FileError";
  /** What was tried, as a verb: `"read"`, `"write"`, `"remove"` and so on. */
  readonly operation: string;
  /** The path that it was tried on. */
  readonly path: string;
  /** Why it failed. */
  readonly reason: FileErrorReason;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { operation: string; path: string; reason: FileErrorReason; cause?: unknown }) {
    super(message, fields);
    this.operation = fields.operation;
    this.path = fields.path;
    this.reason = fields.reason;
  }
}
