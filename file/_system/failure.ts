// Turns what Deno throws into a FileError.

import { isDeno, needsDeno } from "../../_internal/mod.ts";
import { oneLine, quote, toError } from "../../either/_message/mod.ts";
import { FileError, type FileErrorReason } from "../error.ts";

/** What was tried, and on what. */
export interface Action {
  readonly operation: string;
  readonly path: string;
  /** The other path of a copy or a move. */
  readonly to?: string;
}

/** A failure that our own checks found. Thrown inside an operation, it becomes that operation's FileError. */
export class Refusal {
  constructor(readonly reason: FileErrorReason, readonly why: string, readonly cause?: unknown) {}
}

/** Nothing can be made at a path, because its folder is missing. */
export class NoFolder extends Refusal {
  constructor(cause: unknown) {
    super("NotFound", "the target's folder does not exist. See File.mkdirAll", cause);
  }
}

/** Marks the FileError of a {@link NoFolder}. It is not enumerable, and so is not stored. */
export const NO_FOLDER = "~noFolder";

// Deno has a class for some causes, and for the rest only a code on a plain Error.
const CAUSES: readonly (readonly [reason: FileErrorReason, why: string, ...namesAndCodes: string[]])[] = [
  ["NotFound", "it does not exist", "NotFound", "ENOENT"],
  ["AlreadyExists", "it already exists", "AlreadyExists", "EEXIST"],
  ["PermissionDenied", "the operating system denies access", "PermissionDenied", "EACCES", "EPERM"],
  ["PermissionDenied", "the file system is read-only", "EROFS"],
  ["IsADirectory", "it is a folder", "IsADirectory", "EISDIR"],
  ["NotADirectory", "a part of the path is not a folder", "NotADirectory", "ENOTDIR"],
  ["NotEmpty", "the folder is not empty. To remove what it holds too, pass { recursive: true }", "ENOTEMPTY"],
  ["NoSpace", "there is no space left on the device", "ENOSPC", "EDQUOT"],
  ["InvalidPath", "the path, or a name in it, is too long", "ENAMETOOLONG"],
  ["InvalidPath", "its symbolic links form a loop", "FilesystemLoop", "ELOOP"],
  ["Other", "it is busy: something is mounted there, or another program has it open", "Busy", "EBUSY"],
  ["Other", "the file is closed", "BadResource"],
];

/** The start of a message, as in `Cannot read "notes.txt"`. */
export function cannot({ operation, path, to }: Action): string {
  return `Cannot ${operation} ${quote(path)}${to === undefined ? "" : ` to ${quote(to)}`}`;
}

/** The failure of an action, from whatever it threw. */
export function failureOf(action: Action, thrown: unknown): FileError {
  const { reason, why, cause } = refusalOf(thrown);
  const fields = { operation: action.operation, path: action.path, reason };
  const hint = reason === "NotFound" && mayBeMisnamed(action.path)
    ? ", or its name is not UTF-8, which Deno needs"
    : "";
  const error = new FileError(`${cannot(action)}: ${why}${hint}`, cause === undefined ? fields : { ...fields, cause });
  return thrown instanceof NoFolder ? Object.defineProperty(error, NO_FOLDER, { value: true }) : error;
}

/** Deno lists a name that is not UTF-8 with U+FFFD in it, and then finds nothing under that name. */
export function mayBeMisnamed(path: string): boolean {
  return path.includes("\uFFFD");
}

/** A refusal for a reason, in the words that the system's own error would get. */
export function refusal(reason: FileErrorReason): Refusal {
  return new Refusal(reason, CAUSES.find((cause) => cause[0] === reason)![1]);
}

/** Why there are no files on Node, on Bun or in a browser. */
export function notDeno(): Refusal {
  return new Refusal("Other", needsDeno("File"));
}

/** Classifies what was thrown. */
export function refusalOf(thrown: unknown): Refusal {
  if (thrown instanceof Refusal) return thrown;
  if (!isDeno()) return notDeno();
  const error: Error & { code?: string } = toError(thrown);
  const known = CAUSES.find(([, , ...keys]) => keys.includes(error.name) || keys.includes(error.code!));
  if (known) return new Refusal(known[0], known[1], error);
  // Deno's own message for a missing permission names the flag.
  return new Refusal(error.name === "NotCapable" ? "NotCapable" : "Other", oneLine(error.message), error);
}

/** Gives `undefined` for a rejection that means that nothing is at the path. */
export async function unlessMissing<A>(pending: Promise<A>): Promise<A | undefined> {
  try {
    return await pending;
  } catch (thrown) {
    const { reason } = refusalOf(thrown);
    if (reason !== "NotFound" && reason !== "NotADirectory") throw thrown;
  }
}
