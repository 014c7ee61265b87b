// The one place where bytes become text, for files, bodies and streams alike.

import { type Opening, undecodable } from "../../either/_decode/mod.ts";
import { type Place, placeOf } from "../../either/_message/mod.ts";
import { type DecodeError, type Either, left, right } from "../../either/mod.ts";
import type { TextOptions } from "../text_options.ts";
import { joinBytes } from "./bytes.ts";

const NO_BYTES = /* @__PURE__ */ new Uint8Array();
const REPLACEMENT = "\uFFFD";

let utf8: TextDecoder | undefined;

/** Why decoding stopped. */
export interface TextFault {
  /** What was found, as in `byte 0xE9`. */
  readonly found: string;
  /** What is wrong with it, and what to do. */
  readonly problem: string;
  /** Its place, if that is not where the text ends. */
  readonly place?: Place;
}

/** Throws a RangeError unless `TextDecoder` knows the encoding. */
export function checkEncoding({ encoding }: TextOptions): void {
  if (encoding !== undefined) new TextDecoder(encoding);
}

/** Decodes a whole text. */
export function decodeAll(bytes: Uint8Array, options: TextOptions, action: Opening): Either<DecodeError, string> {
  const decoder = new Decoder(options);
  const text = decoder.decode(bytes, true);
  return decoder.fault ? left(faultError(decoder.fault, placeOf(text, text.length), action)) : right(text);
}

/** The failure for a fault at a place. */
export function faultError(fault: TextFault, end: Place, action: Opening): DecodeError {
  const { found, problem, place = end } = fault;
  const issues = [{ message: `${found} ${problem}`, ...place }];
  return undecodable(action, `${found} on line ${place.line}, column ${place.column} ${problem}`, issues);
}

/** Decodes chunks. The text, and the place of a fault, are the same however the bytes are cut. */
export class Decoder {
  /** Set once a fault is met. The text that was returned ends just before it. */
  fault: TextFault | undefined;
  readonly #options: TextOptions;
  #decoder: TextDecoder | undefined;
  /** Bytes that cannot be decoded until more have come. */
  #held = NO_BYTES;
  #marked = false;

  constructor(options: TextOptions) {
    this.#options = options;
  }

  decode(chunk: Uint8Array, last: boolean): string {
    let bytes = this.#held.length > 0 ? joinBytes([this.#held, chunk]) : chunk;
    if (!this.#decoder) {
      // A first byte of ASCII starts no mark, and is given at once, since it may have been typed live.
      const isAscii = bytes[0]! > 0 && bytes[0]! < 0x80;
      const isPlain = isAscii && this.#options.encoding === undefined;
      const isGiven = isPlain && this.#held.length > 0;
      const first = isPlain && !isGiven ? String.fromCharCode(bytes[0]!) : "";
      if (!last && (isPlain || !isAscii) && mayStartMark(bytes)) {
        this.#held = new Uint8Array(bytes);
        return first;
      }
      bytes = bytes.subarray(this.#choose(bytes) + Number(isGiven));
      if (this.fault) return first;
    }

    // Unicode is cut at a character's end by hand, which is faster than a streaming decoder and keeps byte offsets.
    const decoder = this.#decoder!;
    const unicode = decoder.encoding.startsWith("utf-");
    const end = last || !unicode ? bytes.length : wholeCharacters(bytes, decoder.encoding);
    this.#held = end < bytes.length ? new Uint8Array(bytes.subarray(end)) : NO_BYTES;
    const text = unicode ? decoder.decode(bytes.subarray(0, end)) : decoder.decode(bytes, { stream: !last });
    return this.#options.lossy ? text : this.#upToFault(text, bytes, decoder.encoding);
  }

  /** Chooses the encoding from the first bytes, and gives the length of the byte order mark. */
  #choose(bytes: Uint8Array): number {
    const { encoding, lossy } = this.#options;
    const [a, b, c, d] = bytes;
    if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
      if (!lossy) this.fault = { found: "the byte order mark", problem: "is that of UTF-32. Save the text as UTF-8" };
    }
    const marked = a === 0xef && b === 0xbb && c === 0xbf
      ? "utf-8"
      : a === 0xff && b === 0xfe
      ? "utf-16le"
      : a === 0xfe && b === 0xff
      ? "utf-16be"
      : undefined;
    // UTF-16 with no mark is often valid UTF-8 too, and would be read as garbage.
    const likely = marked || encoding || lossy ? undefined : likelyUtf16(bytes);
    if (likely) {
      this.fault ??= {
        found: "the text",
        place: { line: 1, column: 1 },
        problem: `looks like UTF-16 with no byte order mark. Pass { encoding: "${likely}" }, or "utf-8" if it is not`,
      };
    }
    this.#marked = marked !== undefined;
    const label = marked ?? encoding ?? "utf-8";
    // The one for UTF-8 is never left in the middle of a character, so all can share it.
    this.#decoder = label === "utf-8"
      ? utf8 ??= new TextDecoder(label, { ignoreBOM: true })
      : new TextDecoder(label, { ignoreBOM: true });
    return marked === "utf-8" ? 3 : marked ? 2 : 0;
  }

  /** Cuts the text at the first U+FFFD that the bytes do not really spell. */
  #upToFault(text: string, bytes: Uint8Array, encoding: string): string {
    const spelling = { "utf-8": [0xef, 0xbf, 0xbd], "utf-16le": [0xfd, 0xff], "utf-16be": [0xff, 0xfd] }[encoding];
    let offset = 0;
    for (let from = 0, at = text.indexOf(REPLACEMENT); at >= 0; from = at, at = text.indexOf(REPLACEMENT, at + 1)) {
      offset += encoding === "utf-8" ? new TextEncoder().encode(text.slice(from, at)).length : (at - from) * 2;
      if (spelling?.every((byte, index) => bytes[offset + index] === byte)) continue;
      const advice = this.#marked
        ? "The text is damaged or cut off. To read it anyway, pass { lossy: true }"
        : encoding === "utf-8"
        ? 'If the text has a legacy encoding, pass { encoding: "windows-1252" } or whichever it is'
        : "Pass another { encoding }, or { lossy: true }";
      this.fault = {
        found: spelling ? `byte 0x${bytes[offset]!.toString(16).toUpperCase().padStart(2, "0")}` : "a byte sequence",
        problem: `is not ${encoding.toUpperCase()}. ${advice}`,
      };
      return text.slice(0, at);
    }
    return text;
  }
}

/** The high byte of a UTF-16 code unit of Latin, Greek, Cyrillic, Hebrew or Arabic. In other text it is very rare. */
function isHighByte(byte: number | undefined): boolean {
  return byte! <= 8;
}

function likelyUtf16([a, b, c, d]: Uint8Array): string | undefined {
  if (isHighByte(b) && isHighByte(d) && !isHighByte(a) && !isHighByte(c)) return "utf-16le";
  if (isHighByte(a) && isHighByte(c) && b! > 8 && d! > 8) return "utf-16be";
}

/** Whether more bytes could change the choice of encoding. */
function mayStartMark(bytes: Uint8Array): boolean {
  const [a, b] = bytes;
  return bytes.length < (a! >= 0xfe || isHighByte(a) || isHighByte(b) ? 4 : a === 0xef ? 3 : 2);
}

/** How many of the bytes can be decoded without cutting a character in two. */
function wholeCharacters(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding !== "utf-8") {
    const even = length - length % 2;
    const endsInHighSurrogate = (bytes[even - (encoding === "utf-16le" ? 1 : 2)]! & 0xfc) === 0xd8;
    return endsInHighSurrogate ? even - 2 : even;
  }
  for (let back = 1; back <= 3 && back <= length; back++) {
    const byte = bytes[length - back]!;
    if (byte >= 0xc0) return (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) > back ? length - back : length;
    if (byte < 0x80) break;
  }
  return length;
}
