import { applySchema, fromSchemaResult, parseJsonText } from "../../either/_decode/mod.ts";
import { DecodeError, type Schema, type TooLargeError } from "../../either/mod.ts";
import { type Given, isThenable } from "../../option/_shape/mod.ts";
import { chain, MAP, Step, unit } from "../_runtime/mod.ts";
import { type AnyIO, fail, promise } from "../mod.ts";
import { type LineOptions, open, produce, splitLines } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** How to read JSON Lines. */
export interface JsonLinesOptions<A> extends LineOptions {
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`. */
  readonly bigInts?: boolean | undefined;
  /** Checks each value and gives it its type. Without one, a value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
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
export function jsonLines<A = unknown>(
  options: JsonLinesOptions<A> = {},
): <E, R>(
  self: Stream<E, Uint8Array, R> | Stream<E, string, R>,
) => Stream<E | DecodeError | TooLargeError, Given<A>, R> {
  const { schema, bigInts } = options;
  const split = splitLines(options, cannotParse);
  return (self) =>
    produce((outlet) => {
      const source = open<string>(split(self));
      let lines: string[] = [];
      let next = 0;
      // A line is passed only once its value is out, so after a failure the next pull fails again.
      const place = { line: 1, bigInts };
      const store = (batch?: string[]) => batch ? [lines, next] = [batch, 0] : outlet.end();
      const pass = () => (next++, place.line++);

      function keep(result: Parameters<typeof fromSchemaResult>[0]): AnyIO {
        const checked = fromSchemaResult(result, () => `Cannot read line ${place.line} of the JSON Lines`);
        if (checked._tag === "Left") return fail(onLine(checked.left, place.line));
        outlet.push(checked.right);
        pass();
        return unit;
      }

      return {
        fill(most) {
          if (next === lines.length) return new Step(MAP, source.pull(most), store);
          while (next < lines.length) {
            const text = lines[next]!;
            if (!(text.charCodeAt(0) > 32) && text.trim() === "") {
              pass();
              continue;
            }
            const parsed = parseJsonText(text, cannotParse, place);
            if (parsed._tag === "Left") return fail(parsed.left);
            if (!schema) {
              outlet.push(parsed.right);
              pass();
              continue;
            }
            const result = applySchema(schema, parsed.right);
            const rest = isThenable(result) ? chain(promise(() => result), keep) : keep(result);
            if (rest !== unit) return rest;
          }
          return unit;
        },
        close: () => source.close(),
      };
    });
}

function onLine({ message, issues }: DecodeError, line: number): DecodeError {
  return new DecodeError(message, { issues: issues.map((issue) => ({ ...issue, line })) });
}
