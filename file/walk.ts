import { checkCount } from "../either/_message/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { entriesOf, type Entry } from "./_system/mod.ts";
import { type Ancestors, extend, following, type TraversalStep, traverse } from "./_tree/mod.ts";
import type { FileError } from "./error.ts";
import type { WalkOptions } from "./options.ts";
import type { Path } from "./path.ts";

/**
 * Streams everything below a folder, by name, and each folder before what it holds. A folder that cannot be read is a
 * failure, unless there is an `onError`. One that vanishes meanwhile is taken as empty.
 *
 * A root that cannot be read is always a failure.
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
  const { maxDepth = Infinity, followSymlinks } = options;
  checkCount("maxDepth", maxDepth);

  async function list(folder: string, depth: number, above: Ancestors = []): Promise<TraversalStep[]> {
    const trail = followSymlinks ? await extend(above, folder) : undefined;
    if (followSymlinks && !trail) return [];
    const entries = await entriesOf(folder);
    if (depth > maxDepth) return [];
    const visit = (entry: Entry): TraversalStep => ({
      path: entry.path,
      entry,
      isFound: true,
      open: entry.isDirectory && depth < maxDepth ? () => list(entry.path, depth + 1, trail) : undefined,
    });
    return followSymlinks ? await Promise.all(entries.map((entry) => following(entry, visit))) : entries.map(visit);
  }

  return traverse(root, options, (path) => list(path, 1));
}
