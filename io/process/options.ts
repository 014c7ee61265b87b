import type { Schema } from "../../either/mod.ts";
import type { TextOptions } from "../mod.ts";
import type { LineOptions } from "../stream/mod.ts";

/**
 * How a program is stopped.
 *
 * Under `IO.main`, Ctrl-C is exit 130 with no failure printed, whichever of the two hears of it first. For that, an
 * exit with 130 or 143 is reported 250 ms late, and on a terminal another failing exit 10 ms late.
 *
 * `group` has a price:
 *
 * - It does not work on Windows.
 * - The program cannot ask for a password, and gets SIGTERM from us in place of Ctrl-C.
 * - Starting it blocks the script for longer, the more memory the script holds.
 * - In a container whose first process reaps no orphans, stopping takes all of `killAfter`, unless Deno has
 *   `--allow-all`. `docker run --init` mends that.
 */
export interface RunOptions {
  /** How long it has after Ctrl-C until SIGTERM, and after SIGTERM until SIGKILL. The default is 5,000 ms. `FakeTime` does not move it. */
  readonly killAfter?: number | undefined;
  /**
   * Whether its descendants are stopped too, also when it ends by itself. That needs `--allow-run` with no list, and the
   * program is then cut off from the terminal. The default is `false`.
   */
  readonly group?: boolean | undefined;
}

/**
 * How to read a program's output.
 *
 * A script whose background jobs print its output must `wait` for them, or be read with a longer `drainTimeout`. A job
 * that holds a large input unread keeps our own process alive until it ends, since Deno cannot take a write back.
 */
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
