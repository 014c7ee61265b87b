import { isDeno } from "../../_internal/mod.ts";
import type { Opening } from "../../either/_decode/mod.ts";
import { redactUrl } from "../../either/_message/mod.ts";
import * as IO from "../../io/mod.ts";
import type { FileError } from "../error.ts";
import type { Path } from "../path.ts";
import { fromFileUrl } from "./_deps.ts";
import { type Action, cannot, failureOf, notDeno, Refusal } from "./failure.ts";

/** A path as a string. Throws a Refusal for one that cannot name a file. */
export function pathText(path: Path): string {
  // Deno would take an empty path for the current folder.
  if (path === "") throw new Refusal("InvalidPath", "the path is empty");
  if (typeof path !== "string" && !(path instanceof URL)) {
    throw new Refusal("InvalidPath", `a path must be a string or a file: URL, but this is ${typeof path}`);
  }
  let text = String(path);
  try {
    if (path instanceof URL || text.startsWith("file://")) text = fromFileUrl(path);
  } catch {
    throw new Refusal("InvalidPath", "it is not a valid file: URL");
  }
  if (text.includes("\0")) throw new Refusal("InvalidPath", "the path holds a NUL character");
  return text;
}

/** The start of a message about the content of a file that was opened. */
export function cannotRead(path: Path): Opening {
  return () => ({ own: cannot({ operation: "read", path: pathText(path) }) });
}

/** Checks the path at each run, and builds the work for it. */
export function atPath<E, A, R>(
  operation: string,
  path: Path,
  work: (action: Action) => IO.IO<E, A, R>,
): IO.IO<E | FileError, A, R> {
  return IO.suspend((): IO.IO<E | FileError, A, R> => {
    let action: Action;
    try {
      action = { operation, path: pathText(path) };
    } catch (thrown) {
      return IO.fail(failureOf({ operation, path: path instanceof URL ? redactUrl(path.href) : String(path) }, thrown));
    }
    return isDeno() ? work(action) : IO.fail(failureOf(action, notDeno()));
  }) as IO.IO<E | FileError, A, R>;
}

/** Runs a call to the system to its end. Abandoning it would not stop it, and cleanup would then race with it. */
export function attempt<A>(action: Action, call: () => Promise<A>): IO.IO<FileError, A> {
  return IO.uncancellable(IO.tryPromise(call, (thrown) => failureOf(action, thrown)));
}

/** An operation that is one call on one path. */
export function operation<A>(name: string, path: Path, call: (path: string) => Promise<A>): IO.IO<FileError, A> {
  return atPath(name, path, (action) => attempt(action, () => call(action.path)));
}
