import * as IO from "../io/mod.ts";
import {
  attempt,
  basename,
  dirname,
  entriesOf,
  entryAt,
  folded,
  isSame,
  nameEntry,
  Refusal,
  refusalOf,
  rethrowNoFolder,
  syncFolderOf,
  unlessMissing,
} from "./_system/mod.ts";
import { checkReplaceable, checkTarget, copyThenPlace, type Transfer, transfer } from "./_tree/mod.ts";
import { noteRemoved, noteReplaced, renameNew, renameOver, retryWhileBusy, writes } from "./_write/mod.ts";
import type { OverwriteOptions } from "./copy.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/**
 * Moves a file, a folder or a link, and gives the target's path. With `overwrite` it replaces a file or an empty folder,
 * in one step; a folder that holds something is never replaced.
 *
 * Across devices it copies beside the target, flushes, renames, and removes the source last, so at every moment one of
 * the two is whole.
 *
 * It keeps modes, times and, where allowed, owners, and may change just the case of a name. A move onto itself, into
 * its own subfolder or onto a folder above it is refused, also through links.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const left = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a`, "");
 *   yield* File.move(`${dir}/a`, `${dir}/b`);
 *   return (yield* File.readDir(dir)).map((entry) => entry.name);
 * }));
 * assertEquals(await left, Either.right(["b"]));
 * ```
 */
export function move(from: Path, to: Path, options: OverwriteOptions = {}): IO.IO<FileError, string> {
  return transfer("move", from, to, (paths) => {
    const given = { ...paths, overwrite: options.overwrite };
    return writes.withLock(() => [nameEntry(given.path), nameEntry(given.to)], (reals) => moveNow(given, reals));
  });
}

function moveNow(given: Transfer, [realFrom, realTo]: string[]): IO.IO<FileError, void> {
  return IO.gen(function* () {
    const action = { ...given, path: yield* attempt(given, () => entryAt(given.path)) };
    if (yield* attempt(action, () => onlyRespells(action))) {
      return yield* attempt(action, () => retryWhileBusy(() => Deno.rename(action.path, action.to)));
    }
    const source = yield* attempt(action, () => check(action));
    const place = async (path: string) => {
      await (action.overwrite ? renameOver : renameNew)(path, action.to).catch(explain);
      noteRemoved(realFrom!);
      noteReplaced(realTo!);
      await syncFolderOf(action.to);
    };
    const isOtherDevice = (thrown: { code?: string }) => thrown.code === "EXDEV" || Promise.reject(thrown);
    if (!(yield* attempt(action, () => place(action.path).then(() => false, isOtherDevice)))) return;

    const moved: string[] = [];
    yield* copyThenPlace(action, action.path, source, action.to, { flush: true, moved }, async (temp) => {
      await place(temp);
      await removeSource(moved);
    });
  });
}

/** Whether the target is the source under another spelling, on a file system that ignores case or Unicode form. */
async function onlyRespells({ path, to }: Transfer): Promise<boolean> {
  const [old, wanted] = [basename(path), basename(to)];
  if (old === wanted || folded(old) !== folded(wanted) || !await unlessMissing(Deno.lstat(to))) return false;
  await Deno.lstat(path);
  const folder = await Deno.realPath(dirname(path));
  if (folder !== await Deno.realPath(dirname(to))) return false;
  return (await entriesOf(folder)).filter(({ name }) => folded(name) === folded(old)).length === 1;
}

async function check(action: Transfer): Promise<Deno.FileInfo> {
  checkReplaceable(action.to);
  const source = await Deno.lstat(action.path);
  const target = await unlessMissing(Deno.lstat(action.to));
  const followed = (path: string) => Deno.stat(path).catch(() => undefined);
  // Moving a link onto the file that it points to would leave only a link to itself.
  if (
    target &&
    (isSame(source, target) || isSame(await followed(action.path), target) || isSame(source, await followed(action.to)))
  ) {
    throw new Refusal("InvalidPath", "both are the same file");
  }
  await checkTarget(action, source, target, target?.isDirectory ?? false);
  return source;
}

function explain(thrown: unknown): never {
  if (refusalOf(thrown).reason !== "NotEmpty") rethrowNoFolder(thrown);
  throw new Refusal("NotEmpty", "the target is a folder that is not empty. Remove it first", thrown);
}

/** Removes just what was copied, so that a file which appeared in the source meanwhile stays. */
async function removeSource(paths: readonly string[]): Promise<void> {
  try {
    for (const path of paths) await retryWhileBusy(() => Deno.remove(path));
  } catch (thrown) {
    const { reason, why } = refusalOf(thrown);
    const detail = reason === "NotEmpty" ? "something was added to it meanwhile" : why;
    throw new Refusal(reason, `the target is complete, but the source could not be removed: ${detail}`, thrown);
  }
}
