import { bracketExit } from "../io/_cleanup.ts";
import type * as IO from "../io/mod.ts";
import { attempt, operation, pathText } from "./_attempt.ts";
import { unlessMissing } from "./_failure.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** Where a temporary file or folder is made, and what it is called. */
export interface TempOptions {
  /** The folder to make it in. The default is the system's folder for temporary files. */
  readonly dir?: Path | undefined;
  /** What its random name starts with. */
  readonly prefix?: string | undefined;
  /** What its random name ends with. */
  readonly suffix?: string | undefined;
}

/**
 * Makes a private folder, gives its path to `use`, and removes it with all that it holds, however the use ends.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const dir = Either.getOrThrow(await File.withTempDir(IO.succeed));
 * assertEquals(await File.exists(dir), Either.right(false));
 * ```
 */
export function withTempDir<T extends IO.AnyIO>(
  use: (dir: string) => T,
  options: TempOptions = {},
): IO.IO<FileError | IO.FailureOf<T>, IO.SuccessOf<T>, IO.EnvOf<T>> {
  return bracketExit(makeTemp(options, (where) => Deno.makeTempDir(where)), use, removeTemp);
}

function makeTemp<A>(options: TempOptions, make: (where: Deno.MakeTempOptions) => Promise<A>): IO.IO<FileError, A> {
  const { dir, prefix, suffix } = options;
  const where = () => ({ dir: dir === undefined ? undefined : pathText(dir), prefix, suffix });
  return attempt({ operation: "make a temporary entry in", path: String(dir ?? "$TMPDIR") }, () => make(where()));
}

/** The use may have moved or removed it already. */
function removeTemp(path: string): IO.IO<FileError, void> {
  return operation("remove", path, () => unlessMissing(Deno.remove(path, { recursive: true })));
}
