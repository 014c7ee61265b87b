import { TEXT, type ValueReader, Why } from "../_decode/mod.ts";
import { toError } from "../_message/mod.ts";
import { type Either, right } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import type { ConvertError } from "./error.ts";

/** Converts a value with a reader, as the options say. */
export function convert<A>(
  reader: ValueReader<A>,
  value: unknown,
  options: ConvertOptions<A>,
): Either<ConvertError, A> {
  const { target } = reader;
  if (value === null || value === undefined) {
    return options.required ? refuse(value, target, "it is missing") : right(options.fallback ?? reader.zero);
  }
  let primitive: unknown = value;
  try {
    if (options.unwrap !== false && isWrapper(value)) primitive = unwrapped(value, reader.target === TEXT.target);
  } catch (thrown) {
    return refuse(value, target, toError(thrown).message, thrown);
  }
  const result = refusesText(reader, primitive, options) ? new Why("text is not accepted") : reader.read(primitive);
  if (result === undefined) return refuse(value, target);
  return result instanceof Why ? refuse(value, target, result.text) : right(result);
}

/** Whether values of this type can convert at all. It calls no method of the value. */
export function hasConvertibleType<A>(reader: ValueReader<A>, value: unknown, options: ConvertOptions<A>): boolean {
  if (value === null || value === undefined) return !options.required;
  if (value instanceof Boolean || value instanceof Number || value instanceof String) {
    return options.unwrap !== false && hasConvertibleType(reader, value.valueOf(), options);
  }
  if (isWrapper(value)) return options.unwrap !== false;
  return !refusesText(reader, value, options) && reader.read(value) !== undefined;
}

function refusesText<A>(reader: ValueReader<A>, value: unknown, { strings }: ConvertOptions<A>): boolean {
  return strings === false && typeof value === "string" && reader.target !== TEXT.target;
}

/** Whether an object says what primitive it stands for. What an array or a Date would say is an accident. */
function isWrapper(value: unknown): value is object {
  if (typeof value !== "object" || Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Date) {
    return false;
  }
  return overrides(value!, "valueOf") || overrides(value!, "toString");
}

function overrides(value: object, method: "valueOf" | "toString"): boolean {
  return typeof value[method] === "function" && value[method] !== Object.prototype[method];
}

function unwrapped(value: object, prefersText: boolean): unknown {
  const usesText = overrides(value, "toString") && (prefersText || !overrides(value, "valueOf"));
  return usesText ? value.toString() : value.valueOf();
}

/** What a conversion accepts. */
export interface ConvertOptions<A> {
  /** What `null` and `undefined` give. The default is 0, `false` or `""`. A value that is wrong is still a failure. */
  readonly fallback?: A | undefined;
  /** Whether `null` and `undefined` are a failure instead. The default is `false`. */
  readonly required?: boolean | undefined;
  /** Whether text is read as a number or a boolean. The default is `true`; Go's into refuses it unless asked. */
  readonly strings?: boolean | undefined;
  /** Whether a boxed value, or an object with its own `valueOf` or `toString`, counts. The default is `true`. */
  readonly unwrap?: boolean | undefined;
}
