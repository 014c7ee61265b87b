import { isDeeperThan, parseJsonText } from "../../either/_decode/mod.ts";
import type { DecodeError, Schema, TooLargeError } from "../../either/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { encodingOf } from "../_wire/mod.ts";
import { type Accepted, cannotRead, receive, refused, textOf } from "./_receive.ts";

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

const JSON_TYPES: Accepted = { test: ({ isJson, isDisguised }) => isJson && !isDisguised, names: "application/json" };

/**
 * Reads a request's body as JSON. In `handle`, a type that is not JSON becomes a 415, a body past the limit a 413, and
 * one that is cut, malformed, nested more than 1,000 levels deep or refused by the schema a 400. A body can be read
 * only once.
 *
 * It decodes as `Http.readJson` does, but takes no compressed body. `Response.json` throws for a bigint, so answer with
 * the text of `Convert.toJson(value, { bigInts: true })`.
 *
 * Zod drops the promises of some checks, whose rejection would end the process, so we mark those as handled. One case
 * is left: a check that throws at once while another field's is waiting, and later rejects. Make the first an `async`
 * function too.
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
  return receive(request, options.maxBytes, JSON_TYPES, (bytes, type) => {
    const text = textOf(bytes, encodingOf(bytes, type));
    const value = text._tag === "Left" ? text : parseJsonText(text.right, cannotRead, options);
    if (value._tag === "Left") return IO.fail(value.left);
    if (bytes.length > 2 * MOST_LEVELS && isDeeperThan(MOST_LEVELS, value.right)) {
      return IO.fail(refused(`The body is nested more than ${MOST_LEVELS} levels deep`));
    }
    return validate(value.right, options.schema, cannotRead) as IO.IO<DecodeError, Given<A>>;
  });
}
