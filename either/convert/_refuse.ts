import { oneLine, quote } from "../_message/mod.ts";
import { type Either, left } from "../mod.ts";
import { ConvertError } from "./error.ts";

/** The failure for a value that does not convert, and why. */
export function refuse(value: unknown, target: string, why?: string, cause?: unknown): Either<ConvertError, never> {
  const message = `Cannot convert ${describe(value)} to ${target}${why ? `: ${oneLine(why)}` : ""}`;
  return left(new ConvertError(message, cause === undefined ? { value, target } : { value, target, cause }));
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value, 60);
  if (Object(value) !== value) return oneLine(String(value).slice(0, 60));
  return `a value of the type ${oneLine(Object.getPrototypeOf(value)?.constructor?.name || "Object")}`;
}
