import type { DecodeError, TooLargeError } from "../either/mod.ts";
import type { IO } from "../io/mod.ts";
import type { Given } from "../option/_shape/mod.ts";
import type { Entry } from "./_system/mod.ts";
import type { FileError } from "./error.ts";
import type { ReadJsonOptions, ReadOptions, ReadTextOptions } from "./options.ts";

/** What an {@link FS} tells of a file or a folder. */
export interface FSInfo {
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a folder. */
  readonly isDirectory: boolean;
  /** The size of a file in bytes. It is 0 for a folder. */
  readonly size: number;
  /** When it was last changed, if that is known. */
  readonly mtime: Date | null;
}

/**
 * A read-only file system, as a record of functions that work as their namesakes in `File` do. Its paths are relative,
 * with `/` between names, and `"."` is its root. One that would lead outside is an `InvalidPath` failure.
 */
export interface FS {
  /** Reads a whole file. */
  readonly readBytes: (path: string, options?: ReadOptions) => IO<FileError | TooLargeError, Uint8Array<ArrayBuffer>>;
  /** Reads a whole file as text. */
  readonly readText: (path: string, options?: ReadTextOptions) => IO<FileError | TooLargeError | DecodeError, string>;
  /** Reads a file as JSON. */
  readonly readJson: <A = unknown>(
    path: string,
    options?: ReadJsonOptions<A>,
  ) => IO<FileError | TooLargeError | DecodeError, Given<A>>;
  /** Lists a folder, by name. */
  readonly readDir: (path: string) => IO<FileError, Entry[]>;
  /** Tells what is at a path. */
  readonly stat: (path: string) => IO<FileError, FSInfo>;
}
