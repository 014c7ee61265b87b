// Bytes to text and back, and lines. All text that the library reads goes through it. For `io` and every directory
// after it.

export { type Bytes, describeSize, Gatherer, joinBytes, MiB, readUpTo, utf8Length } from "./bytes.ts";
export { checkEncoding, decodeAll, Decoder, faultError } from "./decoder.ts";
export { encodeAll, Encoder } from "./encoder.ts";
export { refusingCutInput } from "./inflate.ts";
export { LineSplitter, type TextTaker } from "./lines.ts";
