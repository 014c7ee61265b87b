import { pipe } from "../function/mod.ts";
import { handOver } from "../io/_kit/mod.ts";
import * as IO from "../io/mod.ts";
import { attempt, type Handle, openHandle, operation, pathText, unlessMissing } from "./_system/mod.ts";
import { removeOwn } from "./_tree/mod.ts";
import type { FileError } from "./error.ts";
import { close } from "./handle.ts";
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
  return IO.bracket(makeTemp(options, (where) => Deno.makeTempDir(where)), use, removeTemp) as IO.IO<never, never>;
}

function makeTemp<A>(options: TempOptions, make: (where: Deno.MakeTempOptions) => Promise<A>): IO.IO<FileError, A> {
  const { dir, prefix, suffix } = options;
  const where = () => ({ dir: dir === undefined ? undefined : pathText(dir), prefix, suffix });
  return attempt({ operation: "make a temporary entry in", path: String(dir ?? "$TMPDIR") }, () => make(where()));
}

/** The use may have moved or removed it already. */
function removeTemp(path: string): IO.IO<FileError, void> {
  return operation("remove", path, () => unlessMissing(removeOwn(path)));
}

/**
 * Makes a private file, gives it to `use`, open for reading and writing, and closes and removes it however the use ends.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const path = Either.getOrThrow(await File.withTempFile((file) => IO.succeed(file.path), { suffix: ".csv" }));
 * assert(path.endsWith(".csv"));
 * assertEquals(await File.exists(path), Either.right(false));
 * ```
 */
export function withTempFile<T extends IO.AnyIO>(
  use: (file: Handle) => T,
  options: TempOptions = {},
): IO.IO<FileError | IO.FailureOf<T>, IO.SuccessOf<T>, IO.EnvOf<T>> {
  return IO.bracket(createTemp(options), use, discard) as IO.IO<never, never>;
}

/**
 * Makes a private file with a fresh name, and opens it for reading and writing. Closing and removing it is left to the
 * caller: see {@link withTempFile}.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const path = Either.getOrThrow(await File.read(File.createTemp(), (file) => IO.succeed(file.path)));
 * assertEquals(await File.remove(path), Either.right(path));
 * ```
 */
export function createTemp(options: TempOptions = {}): IO.IO<FileError, Handle> {
  const made = makeTemp(options, async (where) => {
    const path = await Deno.makeTempFile(where);
    try {
      return await openHandle(path, { read: true, write: true });
    } catch (thrown) {
      await Deno.remove(path);
      throw thrown;
    }
  });
  return handOver(made, discard);
}

function discard(file: Handle): IO.IO<FileError, void> {
  return pipe(close(file), IO.onExit(() => removeTemp(file.path)));
}
