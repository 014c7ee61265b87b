import { applySchema, parseJsonText } from "../../either/_decode/mod.ts";
import type { DecodeError, Schema, TooLargeError } from "../../either/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import type { EnvOf, FailureOf } from "../mod.ts";
import { type LineOptions, splitLines } from "./_plan/mod.ts";
import { checkRecords, type Verdict, verdictOn } from "./_records.ts";
import type { Stream } from "./stream.ts";

/** How to read JSON Lines. */
export interface JsonLinesOptions<A, T = unknown> extends LineOptions {
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`. */
  readonly bigInts?: boolean | undefined;
  /** Checks each value and gives it its type. Without one, a value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /**
   * Is told of each bad line, and the stream goes on past it. An IO or a promise that it returns is waited for, and a
   * failure of that IO ends the stream. By default the first bad line is a failure.
   */
  readonly onError?: ((error: DecodeError) => T) | undefined;
}

const cannotParse = (): string => "Cannot read the JSON Lines";

/**
 * Reads a JSON value from each line of bytes or text, which is split and decoded as by `lines`. Blank lines are skipped.
 * A `DecodeError` names its line, and comes after the values before it.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const values = pipe(Stream.fromIterable(['{"id":', '1}\n\n[2]\n']), Stream.jsonLines(), Stream.collect);
 * assertEquals(await values, Either.right([{ id: 1 }, [2]]));
 * ```
 */
export function jsonLines<A = unknown, T = unknown>(
  options: JsonLinesOptions<A, T> = {},
): <E, R>(
  self: Stream<E, Uint8Array, R> | Stream<E, string, R>,
) => Stream<E | DecodeError | TooLargeError | FailureOf<Given<T>>, Given<A>, R & EnvOf<Given<T>>> {
  const { schema, bigInts, onError } = options;
  const split = splitLines(options, cannotParse);

  function check(text: string, line: number): Verdict | Promise<Verdict> {
    if (text.trim() === "") return undefined;
    const parsed = parseJsonText(text, cannotParse, { line, bigInts });
    if (!schema || parsed._tag === "Left") return parsed;
    return verdictOn(applySchema(schema, parsed.right), line, "JSON Lines");
  }
  return (self) => checkRecords<string>(split(self), check, onError);
}
