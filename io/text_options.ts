/** How bytes become text. A byte order mark always wins, and is left out of the text. */
export interface TextOptions {
  /** Any label that `TextDecoder` knows, such as `"windows-1252"` or `"shift_jis"`. The default is UTF-8. */
  readonly encoding?: string | undefined;
  /** Whether invalid bytes become U+FFFD instead of a `DecodeError`. The default is `false`. */
  readonly lossy?: boolean | undefined;
}
