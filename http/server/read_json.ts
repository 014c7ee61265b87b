import { isDeeperThan, parseJsonText } from "../../either/_decode/mod.ts";
import { checkCount } from "../../either/_message/mod.ts";
import { DecodeError, type Schema, TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import { decodeAll, describeSize, MiB } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { codingsOf, type ContentType, contentTypeOf, encodingOf } from "../_wire/mod.ts";
import { BROKE_OFF, declaredLength, readBody } from "./_body.ts";
import { UNSUPPORTED } from "./_defaults.ts";

/** How to read a request's body as JSON. */
export interface ReadJsonOptions<A> {
  /** Checks the value and gives it its type. Without one, the value is `unknown`. */
  readonly schema?: Schema<A> | undefined;
  /** The largest body that is read. The default is 1 MiB. */
  readonly maxBytes?: number | undefined;
  /** Whether an integer past 2^53 is read as a bigint. The default is `false`, which rounds it. */
  readonly bigInts?: boolean | undefined;
}

/** Schemas, and much else that a handler does with a value, recurse. */
const MOST_LEVELS = 1_000;

const cannotRead = (): string => "Cannot read the request's body";

/**
 * Reads a request's body as JSON. In `handle`, a type that is not JSON becomes a 415, a body past the limit a 413, and
 * one that is cut, malformed, nested more than 1,000 levels deep or refused by the schema a 400. A body can be read
 * only once.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const request = new Request("http://localhost/", {
 *   method: "POST",
 *   headers: { "content-type": "application/json" },
 *   body: '{ "name": "Ada" }',
 * });
 * assertEquals(await Server.readJson(request, { schema: z.object({ name: z.string() }) }), Either.right({ name: "Ada" }));
 * ```
 */
export function readJson<A = unknown>(
  request: Request,
  options: ReadJsonOptions<A> = {},
): IO.IO<DecodeError | TooLargeError, Given<A>> {
  const { schema, maxBytes: limit = MiB } = options;
  checkCount("maxBytes", limit);
  const tooLarge = () => IO.fail(new TooLargeError(`The body is larger than ${describeSize(limit)}`, { limit }));

  return IO.suspend(() => {
    const { headers } = request;
    if (request.bodyUsed) throw new TypeError(`${cannotRead()}: it has been read already`);
    const type = contentTypeOf(headers);
    if (!type.isJson || type.isDisguised) return unsupported("The Content-Type must be application/json", {});
    if (codingsOf(headers).length > 0) {
      return unsupported("The body must not be compressed", { "accept-encoding": "identity" });
    }
    if (declaredLength(request) > limit) return tooLarge();
    return pipe(
      IO.tryPromise((context) => readBody(request, limit, context), () => refused(BROKE_OFF)),
      IO.flatMap((bytes) => parse(bytes, type)),
    );
  });

  function parse(bytes: Uint8Array, type: ContentType): IO.IO<DecodeError | TooLargeError, Given<A>> {
    if (bytes.length > limit) return tooLarge();
    const text = decodeAll(bytes, { encoding: encodingOf(bytes, type) }, cannotRead);
    if (text._tag === "Left") return IO.fail(notText(text.left));
    const value = parseJsonText(text.right, cannotRead, options);
    if (value._tag === "Left") return IO.fail(value.left);
    if (bytes.length > 2 * MOST_LEVELS && isDeeperThan(MOST_LEVELS, value.right)) {
      return IO.fail(refused(`The body is nested more than ${MOST_LEVELS} levels deep`));
    }
    return validate(value.right, schema, cannotRead) as IO.IO<DecodeError, Given<A>>;
  }
}

function refused(message: string): DecodeError {
  return new DecodeError(message, { issues: [{ message }] });
}

function unsupported(message: string, headers: HeadersInit): IO.IO<DecodeError, never> {
  return IO.fail(Object.defineProperty(refused(message), UNSUPPORTED, { value: headers }));
}

/** The decoder's advice is about options, which a client does not have. */
function notText({ issues }: DecodeError): DecodeError {
  const { line, column } = issues[0]!;
  const message = `The body is not valid text on line ${line}, column ${column}. Send UTF-8, or name the charset`;
  return new DecodeError(message, { issues: [{ message, line, column }] });
}
