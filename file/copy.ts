import * as IO from "../io/mod.ts";
import {
  attempt,
  dirname,
  type Entry,
  followLinks,
  isSame,
  nameTarget,
  Refusal,
  rethrowNoFolder,
  unlessMissing,
} from "./_system/mod.ts";
import { checkReplaceable, checkTarget, copyThenPlace, merge, type Transfer, transfer } from "./_tree/mod.ts";
import { noteReplaced, realNow, renameNew, writes } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** What to do about a target that exists. */
export interface OverwriteOptions {
  /** Whether it is replaced. The default is `false`: it is an `AlreadyExists` failure. */
  readonly overwrite?: boolean | undefined;
}

/** What to copy, and what to do about a target that exists. */
export interface CopyOptions extends OverwriteOptions {
  /** Leaves out each entry inside the source that it is true for, and for a folder all that it holds. */
  readonly skip?: ((entry: Entry) => boolean) | undefined;
}

/**
 * Copies a file or a folder with its modes, and gives the target's path. The copy appears whole or not at all. Links
 * inside a folder are copied as links, but if `from` is itself a link, what it points to is copied.
 *
 * With `overwrite`, a file is replaced atomically and durably, and a folder is merged into the existing one, file by
 * file. A copy onto itself, or of a folder into itself, is refused.
 *
 * A copy onto a folder above the source is refused too, also through links. Only a file that replaces another is
 * flushed to the disk. On Windows, copying a link needs the right to make one.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a`, "twice");
 *   return yield* File.readText(yield* File.copy(`${dir}/a`, `${dir}/b`));
 * }));
 * assertEquals(await text, Either.right("twice"));
 * ```
 */
export function copy(from: Path, to: Path, options: CopyOptions = {}): IO.IO<FileError, string> {
  return transfer("copy", from, to, (paths) => {
    const action = { ...paths, overwrite: options.overwrite, skip: options.skip };
    return writes.withLock(() => [nameTarget(action.to)], ([real]) => copyTop(action, real!));
  });
}

function copyTop(action: Transfer, real: string): IO.IO<FileError, void> {
  return IO.gen(function* () {
    const [source, target] = yield* attempt(action, async () => {
      checkReplaceable(action.to);
      real = await realNow(action.to, real);
      const source = await Deno.stat(action.path);
      const existing = await unlessMissing(Deno.stat(action.to));
      if (isSame(source, existing)) throw new Refusal("InvalidPath", "both are the same file");
      await checkTarget(action, source, existing, existing !== undefined);
      const target = action.overwrite ? await followLinks(action.to) : action.to;
      checkReplaceable(target);
      if (!existing) await Deno.stat(dirname(target)).catch(rethrowNoFolder);
      return [source, target] as const;
    });
    if (action.overwrite) return yield* merge(action, action.path, source, target, real);
    yield* copyThenPlace(action, action.path, source, target, { flush: false }, async (temp) => {
      await renameNew(temp, target);
      noteReplaced(real);
    });
  });
}
