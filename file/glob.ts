import { isDeno } from "../_internal/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { compile, type Position } from "./_glob/mod.ts";
import { byName, entriesOf, type Entry, join, mayBeMisnamed, refusal } from "./_system/mod.ts";
import { type Ancestors, extend, failing, following, leadsNowhere, type TraversalStep, traverse } from "./_tree/mod.ts";
import type { FileError } from "./error.ts";
import type { WalkOptions } from "./options.ts";
import type { Path } from "./path.ts";

/** Where to match a pattern. */
export interface GlobOptions extends Omit<WalkOptions, "maxDepth"> {
  /** The folder that a relative pattern starts from. It is a path, never a pattern. The default is the current folder. */
  readonly root?: Path | undefined;
}

/**
 * Streams the entries that match a pattern, each once, in the order of `walk`. Patterns are those of bash with
 * `globstar`, `dotglob` and `extglob`: `*`, `**`, `?`, `[a-z]`, `{a,b}`, `{1..9}`, `!(a|b)` and its kin, and `\` to
 * escape. So `*` matches a leading dot, and a final `/` matches only folders. Only folders that can hold a match are
 * read. `**` enters a linked folder only with `followSymlinks`; any other part of a pattern always does.
 *
 * Braces are expanded first. Matching never backtracks, so no pattern takes exponential time. These differ from bash:
 *
 * - A match has no `./` or final `/`, and a pattern with no match gives nothing.
 * - A final `**` is what a folder holds, without that folder itself.
 * - A folder that could hold a match, but cannot be read, is a failure or goes to `onError`.
 * - `*.{ts}`, which is what joining a list of one gives, matches `a.ts` as well as `a.{ts}`.
 * - Ranges go by code point, in any locale.
 * - A bracket, a brace or a group that is not closed is plain text. So are quotes, `~` and `$`.
 * - A group that follows a `*` may match nothing, as in `a*@(|b)`, where bash misses some names.
 *
 * On Windows, `\` separates names. It escapes only a bracket, a brace, a parenthesis or a comma, and only in a pattern
 * that also has a `/`. Wildcards heed case on every system.
 *
 * @throws {TypeError} If a range runs backwards, or a class is unknown.
 * @throws {RangeError} If braces expand to more than 10,000 patterns or a million characters, or groups nest over 32 deep.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const names = File.withTempDir(IO.fn(function* (root) {
 *   yield* IO.forEach(["a.ts", "b.md"], (name) => File.writeText(`${root}/${name}`, ""));
 *   return yield* pipe(File.glob("*.ts", { root }), Stream.map((entry) => entry.name), Stream.collect);
 * }));
 * assertEquals(await names, Either.right(["a.ts"]));
 * ```
 */
export function glob(pattern: string, options: GlobOptions = {}): Stream<FileError, Entry> {
  const { root = ".", followSymlinks = false } = options;
  const starts = compile(pattern, isDeno() ? Deno.build.os : "linux");

  /** The visits in a folder that the pattern has reached at these positions. */
  async function search(folder: string, reached: Position[], above: Ancestors = []): Promise<TraversalStep[]> {
    const needsList = reached.some((position) => position.needsList);
    const trail = followSymlinks && needsList ? await extend(above, folder) : above;
    // Only `**` can go round a cycle for ever.
    const live = followSymlinks && needsList && !trail ? reached.filter(({ repeats }) => !repeats) : reached;
    const positions = [...new Set(live.flatMap((position) => position.deep ? [position, position.deep] : [position]))];
    if (positions.length === 0) return [];
    // Or each name in it would just seem to be missing.
    if (mayBeMisnamed(folder)) await Deno.stat(folder);

    function visit(entry: Entry): TraversalStep | Promise<TraversalStep> {
      const next = positionsAfter(positions, entry.name);
      const isFound = next.some(({ matchesAny }) => matchesAny);
      const wantsFolder = !isFound && next.some(({ matchesFolder }) => matchesFolder);
      const inner = next.filter(({ goesOn, repeats }) => goesOn && (followSymlinks || !entry.isSymlink || !repeats));
      if (!isFound && !wantsFolder && inner.length === 0) return { path: entry.path };
      const visitAs = (target: Entry): TraversalStep => ({
        path: entry.path,
        entry: followSymlinks || wantsFolder ? target : entry,
        isFound: isFound || (wantsFolder && target.isDirectory),
        open: target.isDirectory && inner.length > 0 ? () => search(entry.path, inner, trail ?? above) : undefined,
      });
      const follows = entry.isSymlink && (followSymlinks || wantsFolder || inner.length > 0);
      return follows ? following(entry, visitAs) : visitAs(entry);
    }

    async function lookUp(name: string): Promise<TraversalStep> {
      const path = join(folder, name);
      try {
        const { isFile, isDirectory, isSymlink } = await Deno.lstat(path);
        return await visit({ name, path, isFile, isDirectory, isSymlink });
      } catch (thrown) {
        return leadsNowhere(thrown) ? { path } : failing(path, thrown);
      }
    }

    const names = new Set(positions.flatMap(({ named }) => [...named.keys()]));
    const unlisted = [...names].filter((name) => !needsList || isDots(name)).map((name) => ({ name }));
    const candidates: (Entry | { name: string })[] = needsList ? [...await entriesOf(folder), ...unlisted] : unlisted;
    return await Promise.all(candidates.sort(byName).map((one) => "path" in one ? visit(one) : lookUp(one.name)));
  }

  return traverse(root, options, async (path) => {
    // A missing root is a mistake. A missing folder in the pattern just has no matches.
    if (starts.has("") && path !== "." && !(await Deno.stat(path)).isDirectory) throw refusal("NotADirectory");
    const tops = [...starts].map(([start, first]) => skipSpelled(start || path, first));
    if (tops.length === 1 && tops[0]!.folder === path) return await search(path, [tops[0]!.position]);
    return tops.map(({ folder, position }) => ({
      path: folder,
      open: async () => await Deno.stat(folder).then(() => false, leadsNowhere) ? [] : await search(folder, [position]),
    }));
  });
}

/** Goes to the deepest folder that the pattern spells out, so that no permission is needed for those above it. */
function skipSpelled(folder: string, position: Position): { folder: string; position: Position } {
  while (!position.needsList && position.named.size === 1) {
    const [name, next] = [...position.named][0]!;
    if (next.matchesAny || next.matchesFolder) break;
    [folder, position] = [join(folder, name), next];
  }
  return { folder, position };
}

function positionsAfter(positions: Position[], name: string): Position[] {
  const after: Position[] = [];
  for (const position of positions) {
    const named = position.named.get(name);
    if (named) after.push(named);
    if (isDots(name)) continue;
    if (position.repeats) after.push(position);
    for (const { test, next } of position.tested.values()) if (test(name)) after.push(next);
  }
  return after;
}

/** No listing has these names, and no wildcard matches them. */
function isDots(name: string): boolean {
  return name === "." || name === "..";
}
