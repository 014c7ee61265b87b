// Decodes the body of a reply.

import { type JsonOptions, type Opening, parseJsonText, undecodable } from "../../either/_decode/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import { type DecodeError, type Either, left, right, type Schema } from "../../either/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import { decodeAll } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { cannot, subjectOf } from "../_request/mod.ts";
import { contentTypeOf, encodingOf, parseForm } from "../_wire/mod.ts";
import { withoutSecrets } from "./failure.ts";
import type { Reply } from "./perform.ts";

/** Checks a decoded body against the schema. */
export function checked<A>(
  value: Either<DecodeError, unknown>,
  reply: Reply,
  options: { readonly schema?: Schema<A> | undefined },
): IO.IO<DecodeError, A> {
  return value._tag === "Left" ? IO.fail(value.left) : validate(value.right, options.schema, action(reply));
}

/** The body, as its `Content-Type` says. */
export function contentOf(reply: Reply, options: IO.TextOptions & JsonOptions): Either<DecodeError, unknown> {
  const { request, response, body } = reply;
  const { type, isJson } = contentTypeOf(response.headers);
  if (body.length === 0 && (type === "" || response.status === 204 || request.method === "HEAD")) {
    return right(undefined);
  }
  if (isJson) return jsonOf(reply, options);
  if (type === "application/x-www-form-urlencoded") return formOf(reply, options);
  return /^text\/|[/+]xml$/.test(type) ? textOf(reply, options) : right(body);
}

/** The body as text. */
export function textOf(reply: Reply, { encoding, lossy }: IO.TextOptions, asJson = false): Either<DecodeError, string> {
  const { charset, isJson } = contentTypeOf(reply.response.headers);
  encoding ??= encodingOf(reply.body, { charset, isJson: isJson || asJson });
  return decodeAll(reply.body, { encoding, lossy }, action(reply));
}

function formOf(reply: Reply, options: IO.TextOptions): Either<DecodeError, unknown> {
  const text = textOf(reply, options);
  if (text._tag === "Left") return text;
  const { fields, damaged: [name] } = parseForm(text.right, options.encoding ?? contentTypeOf(reply.headers).charset);
  if (name === undefined || options.lossy) return right(fields);
  const message = "has % escapes that spell no text. Pass the form's { encoding }, or { lossy: true }";
  return left(undecodable(action(reply), `the field ${quote(name, 60)} ${message}`, [{ message, path: [name] }]));
}

/** The body as JSON. */
export function jsonOf(reply: Reply, options: IO.TextOptions & JsonOptions): Either<DecodeError, unknown> {
  const text = textOf(reply, options, true);
  if (text._tag === "Left") return text;
  const more = () => {
    const { status, headers } = reply.response;
    const start = quote(withoutSecrets(text.right.slice(0, 1000).replace(/\s+/g, " "), reply.request), 60);
    const { type } = contentTypeOf(headers);
    return `. The response has the status ${status} and the type ${quote(type, 60)}, and starts ${start}`;
  };
  return parseJsonText(text.right, action(reply), { bigInts: options.bigInts, more });
}

function action({ request }: Reply): Opening {
  return () => ({ own: cannot(subjectOf(request)) });
}
