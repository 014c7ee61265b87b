import type { Given } from "../../option/_shape/mod.ts";
import {
  checkNow,
  doubtfulNumbers,
  FLOAT,
  isBigInteger,
  type JsonOptions,
  parseJsonText,
  stringifyJson,
  Why,
} from "../_decode/mod.ts";
import { placeOf } from "../_message/mod.ts";
import { DecodeError, type Either, left, type Schema } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import type { ConvertError } from "./error.ts";

/** How to parse JSON. */
export interface ParseJsonOptions<A> {
  /** Checks the value and gives it its type. It must not be asynchronous. Without one, the value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`. */
  readonly bigInts?: boolean | undefined;
}

const cannotParse = (): string => "Cannot parse the text";

/**
 * Writes a value as JSON. What `JSON.stringify` would lose or throw on is a failure: `NaN`, a Map, a cycle, and a
 * bigint, unless `bigInts` says to write its digits.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(Convert.toJson({ foo: 1 }), Either.right('{"foo":1}'));
 * assertEquals(Convert.toJson([2n ** 63n], { bigInts: true }), Either.right("[9223372036854775808]"));
 * assert(Either.isLeft(Convert.toJson({ total: NaN })));
 * ```
 */
export function toJson(
  value: unknown,
  options: { readonly bigInts?: boolean | undefined } | undefined,
): Either<ConvertError, string>;
/** Writes a value as JSON, with no options. This form can be given to `map`. */
export function toJson(value: unknown): Either<ConvertError, string>;
export function toJson(value: unknown, options: JsonOptions = {}): Either<ConvertError, string> {
  const text = stringifyJson(value, undefined, options);
  return text._tag === "Left" ? refuse(value, "JSON", text.left) : text;
}

/**
 * Parses JSON. A failure names the line and the column, also for a number that would be changed by reading it. A key
 * `__proto__` is an ordinary field.
 *
 * With `bigInts`, an integer may have 10,000 digits. One up to 2^53 stays a number, as does one with a point or an
 * exponent, so a schema for an id takes both types. Data so deep that a recursive schema runs out of stack is a
 * `DecodeError`.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * assertEquals(Convert.parseJson("[1]", { schema: z.array(z.number()) }), Either.right([1]));
 * assert(Either.isLeft(Convert.parseJson('{ "id": 9007199254740993 }')));
 * ```
 */
export function parseJson<A = unknown>(text: string, options: ParseJsonOptions<A> = {}): Either<DecodeError, Given<A>> {
  if (typeof text !== "string") throw new TypeError(`text must be a string, but is ${typeof text}`);
  const source = text.startsWith("\uFEFF") ? text.slice(1) : text;
  const parsed = parseJsonText(source, cannotParse, options);
  if (parsed._tag === "Left") return parsed;
  const inexact = inexactNumberIn(source, options);
  if (inexact) return left(inexact);
  return (options.schema ? checkNow(options.schema, parsed.right, cannotParse) : parsed) as Either<DecodeError, never>;
}

function inexactNumberIn(text: string, { bigInts }: JsonOptions): DecodeError | undefined {
  const inexact = doubtfulNumbers(text)
    .find((number) => !(bigInts && isBigInteger(number)) && FLOAT.read(number.token) instanceof Why);
  if (!inexact) return undefined;
  const { line, column } = placeOf(text, inexact.offset);
  const orBigInts = isBigInteger(inexact) ? ", or pass { bigInts: true }" : "";
  const message = `a number cannot hold this one exactly. Write it in quotes${orBigInts}`;
  return new DecodeError(`${cannotParse()}: on line ${line}, column ${column}, ${message}`, {
    issues: [{ message, line, column }],
  });
}
