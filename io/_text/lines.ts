import { type Opening, tooLarge } from "../../either/_decode/mod.ts";
import type { TooLargeError } from "../../either/mod.ts";
import { describeSize, utf8Length } from "./bytes.ts";

/** What takes decoded text, and knows how far it has come. */
export interface TextTaker {
  readonly line: number;
  readonly column: number;
  /** Gives a failure if it cannot take all of the text. */
  take(text: string, last: boolean): unknown;
}

/** Hands whole lines to an outlet. */
export class LineSplitter implements TextTaker {
  line = 1;
  /** The start of a line whose end has not come. Adding to it does not copy it, so a long line takes linear time. */
  #partial = "";
  /** What follows it. Small pieces are joined in groups, since millions of them would keep the collector busy. */
  readonly #pieces: string[] = [];
  #partialBytes = 0;
  #afterCr = false;

  constructor(
    private readonly outlet: { push(line: string): void; pushAll(lines: string[]): void },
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
        const advice = "Raise { maxLineBytes }, or take the text in pieces with Stream.decodeText";
        return tooLarge(this.action, `${why}. ${advice}`, this.limit);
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
