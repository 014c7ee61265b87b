/** A place in a text. Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** The place of an offset. A line ends at LF, CRLF or CR. */
export function placeOf(text: string, offset: number): Place {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    start = lineEnd.lastIndex;
  }
  return { line, column: offset - start + 1 };
}
