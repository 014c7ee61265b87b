import { Position } from "../../either/_message/mod.ts";
import type { DecodeError, TooLargeError } from "../../either/mod.ts";
import type { TextOptions } from "../mod.ts";
import { decoding, type LineOptions, splitLines } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

const cannotDecode = (): string => "Cannot decode the stream";

/**
 * Decodes chunks of bytes as UTF-8, or as their byte order mark or `encoding` says. A character may span chunks. An
 * invalid byte is a `DecodeError` that names its place, after all the text before it.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const halves = Stream.fromIterable([new Uint8Array([0x68, 0xc3]), new Uint8Array([0xa9])]);
 * assertEquals(await pipe(halves, Stream.decodeText(), Stream.collect), Either.right(["h", "é"]));
 * ```
 */
export function decodeText(
  options: TextOptions = {},
): <E, R>(self: Stream<E, Uint8Array, R>) => Stream<E | DecodeError, string, R> {
  return decoding(options, cannotDecode, (outlet) =>
    Object.assign(new Position(), {
      take(this: Position, text: string): void {
        this.advance(text);
        if (text !== "") outlet.push(text);
      },
    }));
}

/**
 * Splits chunks of bytes or of text into lines, without their ends. A line ends at LF, CRLF or CR, and a final line end
 * starts no further line. Bytes are decoded as by {@link decodeText}.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const chunks = Stream.fromIterable(["one\r", "\ntw", "o\n"]);
 * assertEquals(await pipe(chunks, Stream.lines(), Stream.collect), Either.right(["one", "two"]));
 * ```
 */
export function lines(
  options: LineOptions = {},
): <E, R>(self: Stream<E, Uint8Array, R> | Stream<E, string, R>) => Stream<E | DecodeError | TooLargeError, string, R> {
  return splitLines(options, cannotDecode);
}
