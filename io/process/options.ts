import type { Schema } from "../../either/mod.ts";
import type { TextOptions } from "../mod.ts";
import type { LineOptions } from "../stream/mod.ts";

/** How a program is stopped. */
export interface RunOptions {
  /** How long it has after Ctrl-C until SIGTERM, and after SIGTERM until SIGKILL. The default is 5,000 ms. `FakeTime` does not move it. */
  readonly killAfter?: number | undefined;
  /**
   * Whether its descendants are stopped too, also when it ends by itself. That needs `--allow-run` with no list, and the
   * program is then cut off from the terminal. The default is `false`.
   */
  readonly group?: boolean | undefined;
}

/** How to read a program's output. */
export interface ReadOptions extends RunOptions {
  /** The most output to accept. The default is 64 MiB, and for a Stream there is no limit. */
  readonly maxBytes?: number | undefined;
  /** Hears each line of standard error as it comes, as for progress. A line is cut after about 1 MiB. */
  readonly onStderr?: ((line: string) => void) | undefined;
  /**
   * How long to wait, after the program's exit, for output from its own children. The default is 100 ms, and `Infinity`
   * reads to the end.
   */
  readonly drainTimeout?: number | undefined;
}

/** How to read a program's output as text. */
export interface ReadTextOptions extends ReadOptions, TextOptions {}

/** How to read a program's output as lines. */
export interface ReadLinesOptions extends ReadOptions, LineOptions {}

/** How to read a program's output as JSON. */
export interface ReadJsonOptions<A> extends ReadTextOptions {
  /** Checks the value and gives it its type. Without one, the value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`, which rounds it. */
  readonly bigInts?: boolean | undefined;
}
