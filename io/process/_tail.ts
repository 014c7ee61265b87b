const SIZE = 65_536;

/** Keeps the last 64 KiB of one of a child's outputs. */
export class OutputTail {
  #bytes: Uint8Array | undefined;
  #used = 0;
  #total = 0;

  constructor(private readonly encoding: string | undefined) {}

  /** Whether its start has been dropped. */
  get isCut(): boolean {
    return this.#total > SIZE;
  }

  add(chunk: Uint8Array): void {
    // With twice the room, many small chunks cost one move for each 64 KiB.
    const bytes = this.#bytes ??= new Uint8Array(2 * SIZE);
    const end = chunk.subarray(-SIZE);
    if (this.#used + end.length > bytes.length) {
      bytes.copyWithin(0, this.#used - SIZE, this.#used);
      this.#used = SIZE;
    }
    bytes.set(end, this.#used);
    this.#used += end.length;
    this.#total += chunk.length;
  }

  /** An invalid byte becomes U+FFFD, since it must not hide why the child failed. */
  text(): string {
    const text = new TextDecoder(this.encoding).decode(this.#bytes?.subarray(0, this.#used).subarray(-SIZE));
    return this.isCut ? text.replace(/^\uFFFD{1,3}/, "") : text;
  }
}
