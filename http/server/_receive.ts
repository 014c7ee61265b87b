// What the readers of a request's body share.

import { checkCount } from "../../either/_message/mod.ts";
import { DecodeError, type Either, mapLeft, TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { type Bytes, decodeAll, describeSize, MiB } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { codingsOf, type ContentType, contentTypeOf } from "../_wire/mod.ts";
import { BROKE_OFF, declaredLength, readBody } from "./_body.ts";
import { UNSUPPORTED } from "./_defaults.ts";

export type Received<A> = IO.IO<DecodeError | TooLargeError, A>;

/** The types that a reader takes, and their names for a client. */
export interface Accepted {
  readonly test: (type: ContentType) => boolean;
  readonly names: string;
}

export const cannotRead = (): string => "Cannot read the request's body";

/** Reads a body of up to `limit` bytes, and hands it to `parse`. With `accepted`, it must have such a type, and no coding. */
export function receive<A>(
  request: Request,
  limit = MiB,
  accepted: Accepted | undefined,
  parse: (bytes: Bytes, type: ContentType) => Received<A>,
): Received<A> {
  checkCount("maxBytes", limit);
  const tooLarge = () => IO.fail(new TooLargeError(`The body is larger than ${describeSize(limit)}`, { limit }));
  return IO.suspend(() => {
    if (request.bodyUsed) throw new TypeError(`${cannotRead()}: it has been read already`);
    const type = contentTypeOf(request.headers);
    if (accepted && !accepted.test(type)) return unsupported(`The Content-Type must be ${accepted.names}`, {});
    if (accepted && codingsOf(request.headers).length > 0) {
      return unsupported("The body must not be compressed", { "accept-encoding": "identity" });
    }
    if (declaredLength(request) > limit) return tooLarge();
    return pipe(
      IO.tryPromise((context) => readBody(request, limit, context), () => refused(BROKE_OFF)),
      IO.flatMap((bytes): Received<A> => bytes.length > limit ? tooLarge() : parse(bytes, type)),
    );
  });
}

export function refused(message: string): DecodeError {
  return new DecodeError(message, { issues: [{ message }] });
}

function unsupported(message: string, headers: HeadersInit): IO.IO<DecodeError, never> {
  return IO.fail(Object.defineProperty(refused(message), UNSUPPORTED, { value: headers }));
}

/** Decodes a body. The decoder's advice is about options, which a client does not have. */
export function textOf(bytes: Uint8Array, encoding: string | undefined): Either<DecodeError, string> {
  return mapLeft(({ issues }: DecodeError) => {
    const { line, column } = issues[0]!;
    const message = `The body is not valid text on line ${line}, column ${column}. Send UTF-8, or name the charset`;
    return new DecodeError(message, { issues: [{ message, line, column }] });
  })(decodeAll(bytes, { encoding }, cannotRead));
}
