/** A place in a text. Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** The place that a text has reached, as its pieces pass. A line ends at LF, CRLF or CR. */
export class Position implements Place {
  line = 1;
  column = 1;
  #afterCr = false;

  advance(text: string): void {
    if (text === "") return;
    const lineEnd = /\r\n?|\n/g;
    let start = lineEnd.lastIndex = this.#afterCr && text[0] === "\n" ? 1 : 0;
    while (lineEnd.test(text)) {
      this.line++;
      this.column = 1;
      start = lineEnd.lastIndex;
    }
    this.column += text.length - start;
    this.#afterCr = text.endsWith("\r");
  }
}

/** The place of an offset. */
export function placeOf(text: string, offset: number): Place {
  const position = new Position();
  position.advance(text.slice(0, offset));
  return { line: position.line, column: position.column };
}
