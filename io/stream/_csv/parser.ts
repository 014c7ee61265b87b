// Splits text into rows of cells, as RFC 4180 has it. The rows are the same however the text is cut.

import { tooLarge, undecodable } from "../../../either/_decode/mod.ts";
import { quote } from "../../../either/_message/mod.ts";
import type { DecodeError, TooLargeError } from "../../../either/mod.ts";
import { describeSize, type TextTaker, utf8Length } from "../../_text/mod.ts";

const LF = 10;
const CR = 13;
const QUOTE = 34;
const USUAL_SEPARATORS = ",;\t";

/** A row that is not blank. */
export interface Row {
  readonly cells: string[];
  /** The line on which it starts. */
  readonly line: number;
  /** What is wrong with its quotes. */
  readonly problem: string | undefined;
}

/** Where the parser is in a cell. A quote that opens no quoted text, as in `5" pipe`, is literal. */
type Quoting = "none" | "open" | "closed" | "literal";

export const cannotRead = (): string => "Cannot read the CSV";

/** The failure for a fault that no later row can make good. */
export function brokenAt(line: number, why: string): DecodeError {
  return undecodable(cannotRead, why, [{ message: why, line }]);
}

/** Throws unless the separator is one character that can be one. */
export function checkSeparator(separator: string | undefined): void {
  if (separator === undefined || (typeof separator === "string" && /^[^"\r\n]$/.test(separator))) return;
  throw new RangeError(`separator must be one character, and no quote or line end, but is ${quote(String(separator))}`);
}

export class CsvParser implements TextTaker {
  line = 1;
  column = 1;
  /** While no separator is set, each of the usual ones ends a cell. These are those that the row has. */
  readonly separatorsSeen = new Set<string>();
  #separator: number | undefined;
  /** No character above this one has a meaning. */
  #highest = 0;

  #cells: string[] = [];
  #rowLine = 1;
  #rowHasQuotes = false;
  #problem: string | undefined;
  #quoting: Quoting = "none";

  // What earlier chunks had of this row and this cell.
  #rowBytes = 0;
  #cellStart = "";
  #lastCode = 0;

  /** `onRow` may set the separator, and gives a failure to stop. */
  constructor(
    separator: string | undefined,
    private readonly limit: number,
    private readonly onRow: (row: Row) => DecodeError | undefined,
  ) {
    this.setSeparator(separator);
  }

  setSeparator(separator: string | undefined): void {
    this.#separator = separator?.charCodeAt(0);
    this.#highest = Math.max(QUOTE, ...Array.from(separator ?? USUAL_SEPARATORS, (each) => each.charCodeAt(0)));
  }

  take(text: string, last: boolean): DecodeError | TooLargeError | undefined {
    let cellFrom = 0;
    let rowFrom = 0;
    let lineFrom = 1 - this.column;
    for (let at = this.#skipPlain(text, 0); at < text.length; at = this.#skipPlain(text, at + 1)) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) this.#atQuote(text, cellFrom, at);
      else if (code === LF || code === CR) {
        const followsCr = code === LF && this.#codeBefore(text, at) === CR;
        if (!followsCr) this.line++;
        lineFrom = at + 1;
        if (this.#quoting === "open") continue;
        const error = followsCr
          ? undefined
          : this.#checkSize(text, rowFrom, at) ?? this.#endRow(text.slice(cellFrom, at));
        if (error) return error;
        cellFrom = rowFrom = at + 1;
      } else if (this.#quoting !== "open" && this.#isSeparator(code)) {
        this.#endCell(text.slice(cellFrom, at));
        cellFrom = at + 1;
      }
    }

    const error = this.#checkSize(text, rowFrom, text.length);
    if (error) return error;
    this.column = text.length - lineFrom + 1;
    this.#rowBytes += utf8Length(text.slice(rowFrom));
    this.#cellStart += text.slice(cellFrom);
    this.#lastCode = this.#codeBefore(text, text.length);
    if (!last) return undefined;
    if (this.#quoting !== "open") return this.#endRow("");
    return brokenAt(this.#rowLine, `a quote in the row that starts on line ${this.#rowLine} is never closed`);
  }

  /** Gives the index of the next character that may have a meaning. */
  #skipPlain(text: string, from: number): number {
    const highest = this.#highest;
    let at = from;
    while (at < text.length && text.charCodeAt(at) > highest) at++;
    return at;
  }

  #codeBefore(text: string, at: number): number {
    return at > 0 ? text.charCodeAt(at - 1) : this.#lastCode;
  }

  #isSeparator(code: number): boolean {
    if (this.#separator !== undefined) return code === this.#separator;
    const character = String.fromCharCode(code);
    if (!USUAL_SEPARATORS.includes(character)) return false;
    this.separatorsSeen.add(character);
    return true;
  }

  #atQuote(text: string, cellFrom: number, at: number): void {
    if (this.#quoting === "open") this.#quoting = "closed";
    else if (this.#quoting === "closed") {
      // Two quotes in a row stand for one.
      if (this.#codeBefore(text, at) === QUOTE) this.#quoting = "open";
      else this.#strayText();
    } else if (this.#quoting === "none") {
      const isAtStart = (this.#cellStart + text.slice(cellFrom, at)).trim() === "";
      this.#quoting = isAtStart ? "open" : "literal";
    }
  }

  #strayText(): void {
    this.#quoting = "literal";
    const where = this.line > this.#rowLine ? `, in a row that may run to line ${this.line} or past it` : "";
    this.#problem ??= `cell ${
      this.#cells.length + 1
    } has text after its closing quote${where}. Write a quote in quotes as ""`;
  }

  #endCell(rest: string): void {
    let cell = this.#cellStart + rest;
    if (this.#quoting === "closed") {
      const quoted = cell.trim();
      if (!quoted.endsWith('"')) this.#strayText();
      cell = quoted.slice(1, -1);
      if (cell.includes('"')) cell = cell.replaceAll('""', '"');
      this.#rowHasQuotes = true;
    }
    this.#cells.push(cell);
    this.#cellStart = "";
    this.#quoting = "none";
  }

  #endRow(rest: string): DecodeError | undefined {
    this.#endCell(rest);
    const isBlank = !this.#rowHasQuotes && this.#cells.every((cell) => cell.trim() === "");
    const error = isBlank ? undefined : this.onRow({ cells: this.#cells, line: this.#rowLine, problem: this.#problem });
    this.#cells = [];
    this.#rowLine = this.line;
    this.#rowHasQuotes = false;
    this.#problem = undefined;
    this.#rowBytes = 0;
    if (this.#separator === undefined) this.separatorsSeen.clear();
    return error;
  }

  #checkSize(text: string, rowFrom: number, end: number): TooLargeError | undefined {
    const room = this.limit - this.#rowBytes;
    // A code unit is three bytes at most, so only a large row needs measuring.
    if ((end - rowFrom) * 3 <= room || utf8Length(text.slice(rowFrom, end)) <= room) return undefined;
    const why = `the row that starts on line ${this.#rowLine} is longer than ${describeSize(this.limit)}`;
    return tooLarge(cannotRead, `${why}. Look for a quote that is never closed, or raise { maxLineBytes }`, this.limit);
  }
}
