import { pipe } from "../../function/mod.ts";
import type { Bytes } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { type Action, byName, cannot, type Entry, failureOf, Refusal } from "../_system/mod.ts";
import type { FileError } from "../error.ts";
import type { FS, FSInfo } from "../fs.ts";
import { limitOf, withinLimit } from "./limit.ts";
import { asJson, asText } from "./parse.ts";

/** Where an FS gets its content. Each function is given the names that lead from the root, with no `.` or `..`. */
export interface Store {
  /** May give `undefined` in place of more than `limit` bytes. */
  read(names: string[], action: Action, limit: number): IO.IO<FileError, Bytes | undefined>;
  list(names: string[], action: Action): IO.IO<FileError, Omit<Entry, "path">[]>;
  stat(names: string[], action: Action): IO.IO<FileError, FSInfo>;
}

/** Why a path is refused. */
export function leadsOutside(): Refusal {
  return new Refusal("InvalidPath", "it leads outside the file system's root");
}

/** The names in a path. Throws a Refusal for one that does not stay inside. */
export function namesIn(path: string): string[] {
  if (path === "" || path.includes("\0")) {
    throw new Refusal("InvalidPath", "the path is empty, or holds a NUL character");
  }
  if (path.startsWith("/")) throw new Refusal("InvalidPath", "the path must be relative to the file system's root");
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") {
      if (names.pop() === undefined) throw leadsOutside();
    } else if (name !== "" && name !== ".") names.push(name);
  }
  return names;
}

/** Builds an FS on a store. */
export function fsOf(store: Store): FS {
  function at<E, A>(
    operation: string,
    path: string,
    work: (names: string[], action: Action) => IO.IO<E, A>,
  ): IO.IO<E | FileError, A> {
    const action = { operation, path };
    return pipe(
      IO.tryCatch(() => namesIn(path), (thrown) => failureOf(action, thrown)),
      IO.flatMap((names) => work(names, action)),
    );
  }
  const cannotRead = (path: string) => () => ({ own: cannot({ operation: "read", path }) });
  const readBytes: FS["readBytes"] = (path, options = {}) => {
    const limit = limitOf(options);
    return at("read", path, (names, action) => withinLimit(action, limit, store.read(names, action, limit)));
  };

  const readText: FS["readText"] = (path, options = {}) => asText(readBytes(path, options), options, cannotRead(path));

  return {
    readBytes,
    readText,
    readJson: (path, options = {}) => asJson(readText(path, options), options, cannotRead(path)),
    readDir: (path) =>
      at("list", path, (names, action) =>
        pipe(
          store.list(names, action),
          IO.map((entries) =>
            entries.map((entry) => ({ ...entry, path: [...names, entry.name].join("/") })).sort(byName)
          ),
        )),
    stat: (path) => at("stat", path, store.stat),
  };
}
