// CSV: text to rows, and the header among them. For `io/stream`.

export { type Header, HeaderSearch } from "./header.ts";
export { cannotRead, checkSeparator, CsvParser, type Row } from "./parser.ts";
