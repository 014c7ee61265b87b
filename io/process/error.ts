import { TaggedError } from "../../either/mod.ts";

/**
 * Why a command failed. `Failed` means that it ran, and did not exit with 0. `NotFound` is about the program, and
 * `NoFolder` about its `cwd`. `NotCapable` is a missing Deno permission; `PermissionDenied` is the system's.
 */
export type ProcessErrorReason = "Failed" | "NotFound" | "NoFolder" | "NotCapable" | "PermissionDenied" | "Other";

/**
 * A program did not start, or did not exit with 0. The message has the command's own words and the first and last
 * lines of `stderr`, or else of `stdout`, with `…` for each value that was put in, since one may be a secret.
 *
 * If `stderr` or `stdout` echoes such a value, that field is still whole, but is left out of `console.log` and of JSON.
 * A secret that the program takes out of a longer text may not be recognised.
 *
 * `NotCapable` also comes with a list of programs for `--allow-run`, while a variable such as `LD_LIBRARY_PATH` is set.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Process from "@penstock/fp/io/process";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = await pipe(Process.cmd`sh -c 'echo no room >&2; exit 3'`, Process.readText());
 * assert(Either.isLeft(result) && result.left._tag === "ProcessError");
 * assertEquals([result.left.reason, result.left.code, result.left.stderr], ["Failed", 3, "no room\n"]);
 * ```
 */
export class ProcessError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "ProcessError";
  /** The program, as the command names it. */
  readonly program: string;
  /** Why it failed. */
  readonly reason: ProcessErrorReason;
  /** The exit code, if the reason is `Failed`. After a signal it is 128 plus the signal's number. */
  readonly code: number | null;
  /** The signal that ended it, such as `"SIGKILL"`. */
  readonly signal: string | null;
  /**
   * The last 64 KiB of its standard error, as it was printed. If that echoes a value of the command, the field is not
   * enumerable, and so is neither logged nor stored. Under `run` it is empty.
   */
  readonly stderr: string;
  /** The last 64 KiB of the output that a reader had captured. It is hidden as `stderr` is, and also when it is empty. */
  declare readonly stdout: string;

  /** Makes the error from its message and fields. */
  constructor(
    message: string,
    fields: {
      program: string;
      reason: ProcessErrorReason;
      code?: number | null;
      signal?: string | null;
      stderr?: string;
      stdout?: string;
      cause?: unknown;
    },
  ) {
    super(message, fields);
    this.program = fields.program;
    this.reason = fields.reason;
    this.code = fields.code ?? null;
    this.signal = fields.signal ?? null;
    this.stderr = fields.stderr ?? "";
    Object.defineProperty(this, "stdout", {
      value: fields.stdout ?? "",
      enumerable: !!fields.stdout,
      configurable: true,
    });
  }
}
