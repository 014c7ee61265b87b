// Copying a file or a tree, for `copy` and for a `move` across devices.

import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import {
  type Action,
  alreadyThere,
  atPath,
  attempt,
  dirname,
  entriesOf,
  type Entry,
  isDescriptor,
  isWithin,
  join,
  keepOwner,
  Refusal,
  rethrowNoFolder,
  setMode,
  syncFolderOf,
  tempBeside,
  unlessMissing,
} from "../_system/mod.ts";
import { noteReplaced, renameOver } from "../_write/mod.ts";
import type { FileError } from "../error.ts";
import type { Path } from "../path.ts";
import { removeOwn } from "./remove.ts";

/** A copy or a move, with both of its paths. */
export interface Transfer extends Required<Action> {
  /** Whether a target that exists is replaced. */
  readonly overwrite?: boolean | undefined;
  /** Which entries of the source are left out. */
  readonly skip?: ((entry: Entry) => boolean) | undefined;
}

/** How faithful a copy is. */
interface Fidelity {
  /** Whether each file is flushed to the disk, because it is about to be the only one of its kind. */
  readonly flush: boolean;
  /** If set, times and owners are kept too, and it gathers the paths that were copied, each folder after its content. */
  readonly moved?: string[];
}

/** Checks both paths at each run, and builds the work for them. It gives the target. */
export function transfer(
  operation: string,
  from: Path,
  to: Path,
  work: (action: Transfer) => IO.IO<FileError, unknown>,
): IO.IO<FileError, string> {
  return atPath(
    operation,
    from,
    (source) => atPath(operation, to, ({ path }) => IO.map(() => path)(work({ ...source, to: path }))),
  );
}

/**
 * Refuses a copy or a move that does not fit `target`, which is what is at `action.to` now. `followsTarget` says whether
 * the real path of the target itself is compared with the source, or else that of its folder.
 */
export async function checkTarget(
  action: Transfer,
  source: Deno.FileInfo,
  target: Deno.FileInfo | undefined,
  followsTarget: boolean,
): Promise<void> {
  if (source.isDirectory) await checkNotNested(action, followsTarget);
  if (target) checkKinds(source, target);
  if (target && !action.overwrite) throw alreadyThere();
}

/** Refuses a folder that would go into itself, or onto a folder above it. */
async function checkNotNested({ path, to }: Transfer, targetExists: boolean): Promise<void> {
  const source = await Deno.realPath(path);
  const target = await Deno.realPath(targetExists ? to : dirname(to)).catch(rethrowNoFolder);
  if (isWithin(target, source)) throw new Refusal("InvalidPath", "the target is inside the source");
  if (targetExists && isWithin(source, target)) throw new Refusal("InvalidPath", "the source is inside the target");
}

/** Refuses a target that cannot be replaced by this kind of source. */
function checkKinds(source: Deno.FileInfo, target: Deno.FileInfo): void {
  if (target.isDirectory && !source.isDirectory) {
    throw new Refusal("IsADirectory", "the target is a folder. Give the full path that the file should have");
  }
  if (source.isDirectory && !target.isDirectory) throw new Refusal("NotADirectory", "the target is not a folder");
  if (!target.isFile && !target.isDirectory && !target.isSymlink) {
    throw new Refusal("Other", "the target is a device, a pipe or a socket");
  }
}

/** Refuses a target such as `/dev/stdout`, which may lead to a regular file, but must not be renamed over. */
export function checkReplaceable(target: string): void {
  if (isDescriptor(target)) throw new Refusal("Other", "the target is an open descriptor. Stream into File.sink");
}

/** Copies to a temporary name beside `to`, and has `place` put it there. A copy that is not placed is removed. */
export function copyThenPlace(
  action: Transfer,
  from: string,
  info: Deno.FileInfo,
  to: string,
  fidelity: Fidelity,
  place: (temp: string) => Promise<void>,
): IO.IO<FileError, void> {
  const temp = tempBeside(to);
  let placed = false;
  const work = IO.gen(function* () {
    yield* copyNew(action, from, info, temp, fidelity);
    yield* attempt(action, () => place(temp).then(() => placed = true));
  });
  // Where the temporary name is not even allowed, there is nothing to remove.
  const remove = () => Deno.lstat(temp).then(() => removeOwn(temp), () => {});
  return pipe(work, IO.onExit(() => placed ? IO.succeed(undefined) : attempt(action, remove)));
}

/** Copies over whatever is at `to`. Below the top, a link there is replaced and never followed. */
export function merge(
  action: Transfer,
  from: string,
  source: Deno.FileInfo,
  to: string,
  real: string,
): IO.IO<FileError, void> {
  return IO.gen(function* () {
    const old = yield* attempt({ ...action, path: from, to }, async () => {
      const old = await unlessMissing(Deno.lstat(to));
      if (old) checkKinds(source, old);
      return old;
    });
    if (old?.isDirectory) {
      return yield* forEachEntry(
        action,
        from,
        (name, info) => merge(action, join(from, name), info, join(to, name), join(real, name)),
      );
    }
    // A new copy is not flushed: if the power fails, its source is still there.
    yield* copyThenPlace(action, from, source, to, { flush: old !== undefined }, async (temp) => {
      await renameOver(temp, to, "stream into File.sink with { atomic: false }");
      noteReplaced(real);
      if (old) await syncFolderOf(to);
    });
  });
}

/** Calls `fn` for each entry of a folder, with what `lstat` says of it. */
const forEachEntry: (
  action: Transfer,
  folder: string,
  fn: (name: string, info: Deno.FileInfo) => IO.IO<FileError, void>,
) => IO.IO<FileError, void> = /* @__PURE__ */ IO.fn(function* (action, folder, fn) {
  for (const entry of yield* attempt({ ...action, path: folder }, () => entriesOf(folder))) {
    if (action.skip?.(entry)) continue;
    const { name, path } = entry;
    yield* fn(name, yield* attempt({ ...action, path }, () => Deno.lstat(path)));
  }
});

/** Copies to a path where nothing is. It can be cancelled between files. */
function copyNew(
  action: Transfer,
  from: string,
  info: Deno.FileInfo,
  to: string,
  fidelity: Fidelity,
): IO.IO<FileError, void> {
  const own = { ...action, path: from };
  return IO.gen(function* () {
    yield* attempt(own, () => make(from, info, to));
    if (info.isDirectory) {
      yield* forEachEntry(
        action,
        from,
        (name, inner) => copyNew(action, join(from, name), inner, join(to, name), fidelity),
      );
    }
    if (!info.isSymlink) yield* attempt(own, () => complete(info, to, fidelity));
    fidelity.moved?.push(from);
  });
}

async function make(from: string, info: Deno.FileInfo, to: string): Promise<void> {
  if (info.isFile) await Deno.copyFile(from, to);
  else if (info.isDirectory) await Deno.mkdir(to, { mode: 0o700 });
  else if (info.isSymlink) await copyLink(from, to);
  else throw new Refusal("Other", "it is a device, a pipe or a socket");
}

/** Windows must be told what a link points to. Deno would look for a relative target from the current folder. */
async function copyLink(from: string, to: string): Promise<void> {
  const target = Deno.build.os === "windows" ? await Deno.stat(from).catch(() => undefined) : undefined;
  await Deno.symlink(await Deno.readLink(from), to, { type: target?.isDirectory ? "dir" : "file" });
}

async function complete(info: Deno.FileInfo, to: string, { flush, moved }: Fidelity): Promise<void> {
  // Windows flushes, and sets the times of, only a file that can be written to. It flushes no folder.
  const windows = Deno.build.os === "windows";
  const unlocks = windows && info.isFile && (flush || moved !== undefined);
  if (unlocks) await setMode(to, 0o666);
  using file = flush && (info.isFile || !windows) ? await Deno.open(to, { read: true, write: windows }) : undefined;
  if (moved) await keepOwner(to, info);
  if (moved && info.mtime) await Deno.utime(to, info.atime ?? info.mtime, info.mtime);
  if ((moved || unlocks || info.isDirectory) && info.mode !== null) await setMode(to, info.mode);
  await file?.sync();
}
