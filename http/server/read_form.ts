import type { DecodeError, Schema, TooLargeError } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { extractMimeType, parseForm } from "../_wire/mod.ts";
import { checkFields } from "./_fields.ts";
import { parseMultipart } from "./_multipart.ts";
import { type Accepted, receive, refused, textOf } from "./_receive.ts";
import type { ReadBytesOptions } from "./read_bytes.ts";

/** How to read a request's body as a form. `maxBytes` is for all of it, files included. */
export interface ReadFormOptions<A> extends ReadBytesOptions {
  /** Checks the fields and gives them their types. */
  readonly schema?: Schema<A> | undefined;
}

const URL_ENCODED = "application/x-www-form-urlencoded";
const FORM_TYPES: Accepted = {
  test: ({ type }) => type === URL_ENCODED || type === "multipart/form-data",
  names: "application/x-www-form-urlencoded or multipart/form-data",
};

/**
 * Reads a URL-encoded or multipart form as a record, which is converted for a schema as by `readQuery`. A file is a
 * `File`, held in memory, whose name has no folders and is never `.` or `..`. A file field with no file chosen is absent.
 *
 * In `handle`, another type becomes a 415, a body past the limit a 413, and a broken or refused one a 400. A page of any
 * origin may post a form, so a route that trusts a cookie needs a guard against that.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const request = new Request("http://localhost/", { method: "POST", body: new URLSearchParams({ stars: "5" }) });
 * assertEquals(await Server.readForm(request, { schema: z.object({ stars: z.int() }) }), Either.right({ stars: 5 }));
 * ```
 */
export function readForm<A = Record<string, string | File | (string | File)[]>>(
  request: Request,
  options: ReadFormOptions<A> = {},
): IO.IO<DecodeError | TooLargeError, Given<A>> {
  return receive(request, options.maxBytes, FORM_TYPES, (bytes, { type, charset }) =>
    IO.gen(function* () {
      if (type === URL_ENCODED) {
        return yield* checkFields(parseForm(yield* textOf(bytes, charset), charset), options.schema, "form");
      }
      const boundary = extractMimeType(request.headers.get("content-type")!)?.parameters.get("boundary");
      if (!boundary) {
        return yield* IO.fail(refused("The Content-Type names no boundary. Let fetch set it for a FormData"));
      }
      const fields = yield* parseMultipart(bytes, boundary);
      return yield* checkFields({ fields, damaged: new Set() }, options.schema, "form");
    }) as IO.IO<DecodeError, Given<A>>);
}
