import { placeOf, quote, toError } from "../_message/mod.ts";
import { type Either, left, right } from "../either.ts";
import type { DecodeError } from "../errors.ts";
import { doubtfulNumbers, isBigInteger, type JsonOptions, restoreIntegers, stringifyBigInts } from "./big_ints.ts";
import { type Opening, undecodable } from "./failure.ts";
import { findJsonFault, type JsonFault } from "./json_fault.ts";

/** The time to make a bigint grows faster than its length. */
const MOST_DIGITS = 10_000;

/**
 * Parses JSON. A failure names the line, the column and the likely cause. `action` starts its message, and `more` is
 * asked for what ends it. `line` is the number of the text's first line.
 */
export function parseJsonText(
  text: string,
  action: Opening,
  options?: JsonOptions & { readonly more?: () => string; readonly line?: number },
): Either<DecodeError, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The engine's error is not kept as the cause: it quotes the text, which may hold secrets.
    return invalid(text, findJsonFault(text), action, options?.line, options?.more?.());
  }
  if (!options?.bigInts) return right(value);
  const integers = doubtfulNumbers(text).filter(isBigInteger);
  const endless = integers.find(({ token }) => token.replace("-", "").length > MOST_DIGITS);
  if (!endless) return right(integers.length === 0 ? value : restoreIntegers(value, text, integers));
  return invalid(
    text,
    { offset: endless.offset, problem: `an integer has more than ${MOST_DIGITS} digits` },
    action,
    options.line,
  );
}

function invalid(
  text: string,
  { offset, problem }: JsonFault,
  action: Opening,
  first = 1,
  more = "",
): Either<DecodeError, never> {
  const { line: own, column } = placeOf(text, offset);
  const line = first + own - 1;
  const why = `invalid JSON on line ${line}, column ${column}: ${problem}${more}`;
  return left(undecodable(action, why, [{ message: problem, line, column }]));
}

/**
 * Works as `JSON.stringify`, but refuses what that would silently turn into `null` or `{}`. The failure is the reason,
 * as a phrase. As usual, a field that holds `undefined` is left out. Give `options` only if the user has them too: the
 * reason for a bigint then names `bigInts`.
 */
export function stringifyJson(value: unknown, indent?: number, options?: JsonOptions): Either<string, string> {
  try {
    const text = (options?.bigInts ? stringifyBigInts : JSON.stringify)(value, refuseLosses, indent);
    return text === undefined ? left("undefined has no JSON form") : right(text);
  } catch (thrown) {
    if (thrown instanceof Loss) {
      return left(thrown.why + (options && thrown.isBigInt ? ". To write its digits, pass { bigInts: true }" : ""));
    }
    // Engines tell a cycle by their message alone.
    const { message } = toError(thrown);
    return left(/circular/i.test(message) ? "the value contains itself, and so has no JSON form" : message);
  }
}

class Loss {
  constructor(readonly why: string, readonly isBigInt: boolean) {}
}

function refuseLosses(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const loss = value === null && this[key] instanceof Date ? "an invalid Date" : lossIn(value);
  if (loss === undefined) return value;
  throw new Loss(`${loss}${key === "" ? "" : ` at ${quote(key)}`} has no JSON form`, typeof value === "bigint");
}

function lossIn(value: unknown): string | undefined {
  switch (typeof value) {
    case "number":
      return Number.isFinite(value) ? undefined : String(value);
    case "bigint":
    case "function":
    case "symbol":
      return `a ${typeof value}`;
    case "object": {
      if (value === null || Array.isArray(value)) return undefined;
      // Built-in types keep their content in internal slots, where JSON does not look.
      const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
      if (!/^(Object|Module|Number|String|Boolean)$/.test(type)) return `a value of the type ${type}`;
      return typeof (value as PromiseLike<unknown>).then === "function" ? "an IO that was not run" : undefined;
    }
  }
}
