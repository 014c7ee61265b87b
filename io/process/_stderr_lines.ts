import { Decoder, LineSplitter, MiB } from "../_text/mod.ts";

/** Turns the chunks of standard error into lines. An invalid byte becomes U+FFFD. */
export class StderrLines {
  readonly #decoder: Decoder;
  #splitter = this.#newSplitter();

  constructor(private readonly onLine: (line: string) => void, encoding: string | undefined) {
    this.#decoder = new Decoder({ encoding, lossy: true });
  }

  /** Takes a chunk, or `undefined` at the end. */
  take(chunk: Uint8Array | undefined): void {
    this.#splitter.take(this.#decoder.decode(chunk ?? new Uint8Array(), !chunk), false);
    if (chunk && this.#splitter.column <= MiB) return;
    this.#splitter.take("", true);
    this.#splitter = this.#newSplitter();
  }

  #newSplitter(): LineSplitter {
    const push = (line: string) => this.onLine(line);
    return new LineSplitter({ push, pushAll: (lines) => lines.forEach(push) }, Infinity, () => "");
  }
}
