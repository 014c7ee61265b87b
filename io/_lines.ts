// Streams of text, for `io/stream` and for files, whose messages name the file.

import { Position } from "../either/_place.ts";
import type { Opening } from "../either/_quote.ts";
import { TooLargeError } from "../either/mod.ts";
import { checkCount } from "../function/_arguments.ts";
import { describeSize, MiB, utf8Length } from "./_bytes.ts";
import { chain, unit } from "./_step.ts";
import { checkEncoding, Decoder, faultError } from "./_text.ts";
import type { AnyIO } from "./io.ts";
import { fail } from "./make.ts";
import { open, type Outlet, type Plan, produce } from "./stream/_source.ts";
import type { Stream } from "./stream/stream.ts";
import type { LineOptions } from "./stream/text.ts";
import type { TextOptions } from "./text_options.ts";

type Chunks = Stream<unknown, Uint8Array | string, never>;

/** What takes decoded text, and knows how far it has come. */
interface TextTaker {
  readonly line: number;
  readonly column: number;
  /** Gives a failure if it cannot take all of the text. */
  take(text: string, last: boolean): unknown;
}

/** Streams the text of chunks. */
export function decodeChunks(options: TextOptions, action: Opening): (self: Chunks) => Plan {
  return decoding(options, action, (outlet) =>
    Object.assign(new Position(), {
      take(this: Position, text: string): void {
        this.advance(text);
        if (text !== "") outlet.push(text);
      },
    }));
}

/** Streams the lines of chunks. */
export function splitLines(options: LineOptions, action: Opening): (self: Chunks) => Plan {
  const { maxLineBytes = 16 * MiB } = options;
  checkCount("maxLineBytes", maxLineBytes);
  return decoding(options, action, (outlet) => new LineSplitter(outlet, maxLineBytes, action));
}

function decoding(
  options: TextOptions,
  action: Opening,
  start: (outlet: Outlet<string>) => TextTaker,
): (self: Chunks) => Plan {
  checkEncoding(options);
  return (self) =>
    produce<string>((outlet) => {
      const source = open(self);
      const decoder = new Decoder(options);
      const taker = start(outlet);
      let broken: AnyIO | undefined;

      function decode(batch: (Uint8Array | string)[] | undefined): AnyIO {
        const chunk = batch ? batch[0]! : new Uint8Array();
        const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, !batch);
        const { fault } = decoder;
        const error = taker.take(text, !batch && !fault) ??
          (fault && faultError(fault, { line: taker.line, column: taker.column }, action));
        if (error) return broken = fail(error);
        if (!batch) outlet.end();
        return unit;
      }
      return { fill: () => broken ?? chain(source.pull(1), decode), close: () => source.close() };
    });
}

class LineSplitter implements TextTaker {
  line = 1;
  /** The start of a line whose end has not come. Adding to it does not copy it, so a long line takes linear time. */
  #partial = "";
  /** What follows it. Small pieces are joined in groups, since millions of them would keep the collector busy. */
  readonly #pieces: string[] = [];
  #partialBytes = 0;
  #afterCr = false;

  constructor(
    private readonly outlet: Outlet<string>,
    private readonly limit: number,
    private readonly action: Opening,
  ) {}

  get column(): number {
    return this.#partial.length + this.#pieces.join("").length + 1;
  }

  take(text: string, last: boolean): TooLargeError | undefined {
    if (text !== "") {
      const rest = this.#afterCr && text[0] === "\n" ? text.slice(1) : text;
      this.#afterCr = text.endsWith("\r");
      if (!this.#split(rest)) {
        const why = `line ${this.line} is longer than ${describeSize(this.limit)}`;
        const wayOut = "Raise { maxLineBytes }, or take the text in pieces with Stream.decodeText";
        return new TooLargeError(`${this.action()}: ${why}. ${wayOut}`, { limit: this.limit });
      }
    }
    if (last && this.#partialBytes > 0) this.outlet.push(this.#partial + this.#pieces.join(""));
  }

  #extend(piece: string): void {
    if (this.#pieces.push(piece) === 1_024) this.#partial += this.#pieces.splice(0).join("");
  }

  /** Hands out the whole lines, up to one that is too long, and tells whether there was none such. */
  #split(text: string): boolean {
    const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    // A code unit is three bytes at most, so only a large text needs measuring.
    const tooLong = this.#partialBytes + text.length * 3 <= this.limit
      ? -1
      : lines.findIndex((line, index) => utf8Length(line) + (index === 0 ? this.#partialBytes : 0) > this.limit);
    if (tooLong >= 0) lines.length = tooLong + 1;

    // A slice would keep its whole chunk alive during the next read, and the engine's heap would grow for that.
    const tail = lines.length > 1 ? ` ${lines.pop()}`.slice(1) : lines.pop()!;
    if (lines.length > 0) {
      lines[0] = this.#partial + this.#pieces.splice(0).join("") + lines[0];
      this.#partial = "";
      this.#partialBytes = 0;
      this.line += lines.length;
      this.outlet.pushAll(lines);
    }
    this.#extend(tail);
    this.#partialBytes += utf8Length(tail);
    return tooLong < 0;
  }
}
