import { checkCount } from "../either/_message/mod.ts";
import { done } from "../io/_kit/mod.ts";
import type * as IO from "../io/mod.ts";
import { produce } from "../io/stream/_plan/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { atPath, attempt } from "./_attempt.ts";
import { entriesOf, type Entry, isSame } from "./_entries.ts";
import { mayBeMisnamed, refusalOf, unlessMissing } from "./_failure.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** Which part of a tree to visit. */
export interface WalkOptions {
  /** Leaves out each entry that it is true for, and for a folder all that it holds. */
  readonly skip?: ((entry: Entry) => boolean) | undefined;
  /** How many levels to visit. 1 is the root's own entries. The default is `Infinity`. */
  readonly maxDepth?: number | undefined;
  /**
   * Whether a link counts as what it points to. A link back to a folder above it is listed, but not entered. The
   * default is `false`.
   */
  readonly followSymlinks?: boolean | undefined;
}

/** A folder on the way down, with its entries that are still to come, last first. */
interface Level {
  readonly info: Deno.FileInfo | undefined;
  readonly rest: Entry[];
}

/**
 * Streams everything below a folder, by name, and each folder before what it holds. A folder that cannot be read is a
 * failure, and one that vanishes meanwhile is taken as empty.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const names = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.mkdirAll(`${dir}/a/b`);
 *   yield* File.writeText(`${dir}/c`, "");
 *   return yield* pipe(File.walk(dir), Stream.map((entry) => entry.name), Stream.collect);
 * }));
 * assertEquals(await names, Either.right(["a", "b", "c"]));
 * ```
 */
export function walk(root: Path, options: WalkOptions = {}): Stream<FileError, Entry> {
  const { skip, maxDepth = Infinity, followSymlinks } = options;
  checkCount("maxDepth", maxDepth);

  return produce<Entry>((outlet) => {
    const levels: Level[] = [];
    let toEnter: Path | undefined = root;

    async function enter(folder: string): Promise<void> {
      const info = followSymlinks ? await Deno.stat(folder) : undefined;
      if (levels.some((level) => isSame(level.info, info))) return;
      const entries = await entriesOf(folder);
      levels.push({ info, rest: (followSymlinks ? await Promise.all(entries.map(followed)) : entries).reverse() });
    }

    function fill(most: number): IO.AnyIO {
      if (toEnter !== undefined) {
        return atPath("list", toEnter, (action) =>
          attempt(action, async () => {
            const entered = enter(action.path);
            await (levels.length === 0 || mayBeMisnamed(action.path) ? entered : unlessMissing(entered));
            toEnter = undefined;
          }));
      }
      const level = levels.at(-1);
      if (!level || maxDepth === 0) outlet.end();
      else if (level.rest.length === 0) levels.pop();
      else {
        for (let count = 0; count < most && level.rest.length > 0 && toEnter === undefined; count++) {
          const entry = level.rest.pop()!;
          if (skip?.(entry)) continue;
          outlet.push(entry);
          if (entry.isDirectory && levels.length < maxDepth) toEnter = entry.path;
        }
      }
      return done;
    }
    return { fill };
  });
}

/** A link that leads nowhere stays just a link. */
async function followed(entry: Entry): Promise<Entry> {
  if (!entry.isSymlink) return entry;
  try {
    const { isFile, isDirectory } = await Deno.stat(entry.path);
    return { ...entry, isFile, isDirectory };
  } catch (thrown) {
    if (["NotFound", "NotADirectory", "InvalidPath"].includes(refusalOf(thrown).reason)) return entry;
    throw thrown;
  }
}
