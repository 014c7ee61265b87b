// From a file's bytes to its text and its JSON, for real files and for an FS alike.

import { type Opening, parseJsonText } from "../../either/_decode/mod.ts";
import type { DecodeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import { checkEncoding, decodeAll } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import type { ReadJsonOptions } from "../options.ts";

export function asText<E>(
  read: IO.IO<E, Uint8Array>,
  options: IO.TextOptions,
  action: Opening,
): IO.IO<E | DecodeError, string> {
  checkEncoding(options);
  return pipe(read, IO.flatMap((bytes) => IO.fromEither(decodeAll(bytes, options, action))));
}

export function asJson<E, A>(
  read: IO.IO<E, string>,
  options: ReadJsonOptions<A>,
  action: Opening,
): IO.IO<E | DecodeError, A> {
  const parsed = pipe(read, IO.flatMap((text) => IO.fromEither(parseJsonText(text, action, options))));
  return pipe(parsed, IO.flatMap((value) => validate(value, options.schema, action)));
}
