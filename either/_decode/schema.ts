import { oneLine, quote } from "../_message/mod.ts";
import { type Either, left, right } from "../either.ts";
import type { DecodeError, Issue } from "../errors.ts";
import type { Schema, SchemaIssue, SchemaResult } from "../schema.ts";
import { isDeeperThan } from "./depth.ts";
import { type Opening, undecodable } from "./failure.ts";
import { applyZod } from "./zod.ts";

const ISSUES_IN_MESSAGE = 5;

/** A schema that runs out of stack on data that is less deep than this has a fault of its own. */
const USUAL_DEPTH = 200;
const TOO_DEEP: SchemaResult = { issues: [{ message: "it is nested too deeply to be checked" }] };

/** Applies a schema. Only a schema that may have to wait gives a promise. */
export function applySchema(
  schema: Schema<unknown>,
  value: unknown,
  canWait = true,
): SchemaResult | Promise<SchemaResult> {
  const result = attempt(schema, value, canWait);
  return result instanceof Promise ? result.catch((thrown) => unlessTooDeep(thrown, value)) : result;
}

/** Checks a value where there is no way to wait. */
export function checkNow<A>(schema: Schema<unknown>, value: unknown, action: Opening): Either<DecodeError, A> {
  return settle(applySchema(schema, value, false), value, action);
}

/** Turns the verdict on a value into an Either, where there is no way to wait for it. */
export function settle<A>(
  result: SchemaResult | Promise<SchemaResult>,
  value: unknown,
  action: Opening,
): Either<DecodeError, A> {
  if (!(result instanceof Promise)) return fromSchemaResult(result, action);
  result.catch(() => {});
  // Zod turns running out of stack into a promise too.
  if (isDeeperThan(USUAL_DEPTH, value)) return fromSchemaResult(TOO_DEEP, action);
  throw new TypeError("Cannot check the value: the schema is asynchronous, or one of its checks threw");
}

function attempt(schema: Schema<unknown>, value: unknown, canWait: boolean): SchemaResult | Promise<SchemaResult> {
  try {
    // An ArkType schema is a function too, so the standard interface is tried first.
    if (!("~standard" in schema)) {
      return schema(value) ? { value } : { issues: [{ message: `refused by ${schema.name || "the type guard"}` }] };
    }
    const standard = schema["~standard"];
    const isZod = (standard as { vendor?: string }).vendor === "zod";
    return isZod ? applyZod(schema, value, canWait) : standard.validate(value);
  } catch (thrown) {
    return unlessTooDeep(thrown, value);
  }
}

/** Throws the error on, unless a recursive schema ran out of stack on deep data. */
function unlessTooDeep(thrown: unknown, value: unknown): SchemaResult {
  if (thrown instanceof RangeError && isDeeperThan(USUAL_DEPTH, value)) return TOO_DEEP;
  throw thrown;
}

/** Turns a schema's verdict into an Either. */
export function fromSchemaResult<A>(result: SchemaResult, action: Opening): Either<DecodeError, A> {
  if (!result.issues) return right(result.value as A);
  const issues = result.issues.map((issue) => ({ message: issue.message, path: keysOf(issue) }));
  const listed = issues.slice(0, ISSUES_IN_MESSAGE).map(describe);
  if (issues.length > listed.length) listed.push(`and ${issues.length - listed.length} more`);
  return left(undecodable(action, `the data does not match the schema: ${listed.join("; ")}`, issues));
}

/** The keys that lead to the value that an issue is about. */
export function keysOf({ path = [] }: SchemaIssue): (string | number)[] {
  return Array.from(path, (segment) => {
    const key = typeof segment === "object" ? segment.key : segment;
    return typeof key === "number" ? key : String(key);
  });
}

function describe({ message, path = [] }: Issue): string {
  const place = path.map((key) => /^[A-Za-z_$][\w$]*$/.test(`${key}`) ? `.${key}` : `[${quote(key)}]`).join("");
  return oneLine(place === "" ? message : `${place.replace(/^\./, "")}: ${message}`);
}
