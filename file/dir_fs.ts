import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { fsOf, leadsOutside, readWhole } from "./_read/mod.ts";
import { attempt, entriesOf, isPlainName, isWithin, join, pathText, Refusal } from "./_system/mod.ts";
import type { FS } from "./fs.ts";
import type { Path } from "./path.ts";

/**
 * Makes an {@link FS} of a real folder. Neither `..` nor a symbolic link leads out of it; links that stay inside work.
 * Each path is resolved before it is opened, so it does not guard against a process that swaps links in between.
 *
 * On Windows it refuses a name that has a `\` or a `:`, ends in a dot or a space, or is a device's.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const escape = await File.withTempDir((dir) => File.dirFS(dir).readText("../secret"));
 * assert(Either.isLeft(escape) && escape.left._tag === "FileError");
 * assertEquals(escape.left.reason, "InvalidPath");
 * ```
 */
export function dirFS(root: Path): FS {
  /** Checks each level, so that not even whether something exists outside can be learnt. */
  async function resolve(names: string[]): Promise<string> {
    if (!names.every((name) => isPlainName(name))) {
      throw new Refusal("InvalidPath", "to Windows, a name in it is a path or a device");
    }
    const top = await Deno.realPath(pathText(root));
    let real = top;
    for (const name of names) {
      const next = join(real, name);
      if (!isWithin(next, top)) throw leadsOutside();
      // A link to nowhere is refused like one to outside, which it may be.
      const target = (await Deno.lstat(next)).isSymlink ? await Deno.realPath(next).catch(() => undefined) : next;
      if (target === undefined || !isWithin(target, top)) throw leadsOutside();
      real = target;
    }
    return real;
  }

  return fsOf({
    read: (names, action, limit) =>
      pipe(
        attempt(action, () => resolve(names)),
        IO.flatMap((real) => readWhole(action, limit, real)),
      ),
    list: (names, action) => attempt(action, async () => await entriesOf(await resolve(names))),
    stat: (names, action) =>
      attempt(action, async () => {
        const { isFile, isDirectory, size, mtime } = await Deno.stat(await resolve(names));
        return { isFile, isDirectory, size: isDirectory ? 0 : size, mtime };
      }),
  });
}
