import type { Schema } from "../either/mod.ts";
import type * as IO from "../io/mod.ts";
import type { Entry } from "./_system/mod.ts";
import type { FileError } from "./error.ts";

/** How much a read of a whole file takes. */
export interface ReadOptions {
  /** The largest file that is read. The default is 256 MiB. */
  readonly maxBytes?: number | undefined;
}

/** How to read a file as text. */
export interface ReadTextOptions extends ReadOptions, IO.TextOptions {}

/** How to read a file as JSON. */
export interface ReadJsonOptions<A> extends ReadTextOptions {
  /** Checks the value and gives it its type. Without one, the value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`, which rounds it. */
  readonly bigInts?: boolean | undefined;
}

/** How to write a file. */
export interface WriteOptions {
  /**
   * Whether the content goes to a temporary file that is flushed to the disk and then renamed. The default is `true`.
   * `false` writes in place, which is faster, but a failure leaves the file half-written.
   */
  readonly atomic?: boolean | undefined;
  /** Whether a file that exists is replaced. The default is `true`. With `false` it is an `AlreadyExists` failure. */
  readonly overwrite?: boolean | undefined;
  /** The permission bits, such as `0o600`. By default a file keeps its own, and a new one gets the usual ones. */
  readonly mode?: number | undefined;
}

/** How to write a file as JSON. */
export interface WriteJsonOptions extends WriteOptions {
  /** The spaces for each level. The default is 2, and 0 gives one line. */
  readonly indent?: number | undefined;
  /** Whether a bigint is written as its digits. The default is `false`, which makes it a failure. */
  readonly bigInts?: boolean | undefined;
}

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
  /**
   * Is told of each thing below the root that cannot be read, and the stream goes on past it. An IO or a promise that it
   * returns is waited for, and `IO.fail(error)` ends the stream after all. By default the first such thing is a failure.
   */
  readonly onError?: ((error: FileError) => unknown) | undefined;
}
