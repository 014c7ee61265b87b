import { pipe } from "../function/mod.ts";
import * as Stream from "../io/stream/mod.ts";
import { atPath, attempt } from "./_attempt.ts";
import { isAbsolute, isGlob, SEPARATOR } from "./_deps.ts";
import { type Entry, join } from "./_entries.ts";
import { unlessMissing } from "./_failure.ts";
import { alternatives, matcher } from "./_pattern.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";
import { walk, type WalkOptions } from "./walk.ts";

/** Where to match a pattern. */
export interface GlobOptions extends Omit<WalkOptions, "maxDepth"> {
  /** The folder that a relative pattern starts from. It is a path, never a pattern. The default is the current folder. */
  readonly root?: Path | undefined;
}

/**
 * Streams the entries that match a pattern, in the order of `walk`. The syntax is that of `globToRegExp` in `@std/path`:
 * `*`, `**`, `?`, `[a-z]` and `{a,b}`, with `/` between names. Unlike in a shell, `*` matches a leading dot too, and
 * enters a linked folder only with `followSymlinks`. A
 * pattern that ends in `/` matches only folders.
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
export function glob(pattern: string, options: GlobOptions = {}): Stream.Stream<FileError, Entry> {
  const { root = ".", skip, followSymlinks } = options;
  const names = pattern.replace(/(?<=.)\/+$/, "").split(/\/+/);
  // The walk starts at the deepest folder that the pattern spells out.
  const fixed = names.findIndex((name, index) => index === names.length - 1 || isGlob(name) || /[{(\\]/.test(name));
  const prefix = names.slice(0, fixed).map((name) => `${name}/`).join("");
  const rest = names.slice(fixed).filter((name) => name !== ".");
  const wholes = alternatives(rest.join("/")).map(matcher);
  // Each level before a `**` has its own test, so that folders which cannot match are never opened.
  const loose = rest.findIndex((name) => name === "**" || /[{(][^})]*$/.test(name));
  const levels = rest.slice(0, loose < 0 ? undefined : loose).map(matcher);

  function below(start: string): Stream.Stream<FileError, Entry> {
    const skipped = join(start, "_").length - 1;
    const namesOf = (entry: Entry) => entry.path.slice(skipped).split(SEPARATOR);
    return pipe(
      walk(start, {
        followSymlinks,
        maxDepth: rest.some((name) => name.includes("**")) ? Infinity : rest.length,
        skip: (entry) => levels[namesOf(entry).length - 1]?.test(entry.name) === false || (skip?.(entry) ?? false),
      }),
      Stream.filter((entry) => {
        const found = namesOf(entry);
        // The expression for a final `**` matches only paths that end in a separator.
        const isOpen = rest.at(-1) === "**";
        const path = found.join("/") + (isOpen ? "/" : "");
        const matches = (!isOpen || found.length >= rest.length) && wholes.some((whole) => whole.test(path));
        return matches && (entry.isDirectory || !pattern.endsWith("/"));
      }),
    );
  }

  // A missing root is a mistake. A missing folder in the pattern just has no matches.
  const findStart = atPath("list", root, (action) =>
    attempt(action, async () => {
      if (!isAbsolute(prefix)) await Deno.stat(action.path);
      const start = isAbsolute(prefix) ? prefix : join(action.path, prefix);
      return prefix === "" || (await unlessMissing(Deno.stat(start)))?.isDirectory ? below(start) : Stream.empty;
    }));
  return pipe(Stream.fromIterable([findStart]), Stream.mapIO((io) => io), Stream.flatMap((stream) => stream));
}
