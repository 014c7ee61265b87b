/** Bytes that own a plain buffer, as the platform's APIs want them. */
export type Bytes = Uint8Array<ArrayBuffer>;

export const MiB = 1_048_576;

/** Joins chunks into bytes of their own. */
export function joinBytes(chunks: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** Roughly what an array's own objects take. */
const CHUNK_OVERHEAD = 256;

/**
 * Collects chunks in memory that is close to their total size. A chunk keeps all of its buffer alive, and a read of a
 * socket or a pipe may fill little of one, so wasteful chunks are joined as they come.
 */
export class Gatherer {
  /** How many bytes have been added. */
  size = 0;
  readonly #chunks: Uint8Array[] = [];
  /** The chunks before this index have been weighed. */
  #settled = 0;
  #looseSize = 0;
  #looseMemory = 0;

  add(chunk: Uint8Array): void {
    const sharesBuffer = this.#chunks.at(-1)?.buffer === chunk.buffer;
    this.#chunks.push(chunk);
    this.size += chunk.length;
    this.#looseSize += chunk.length;
    this.#looseMemory += CHUNK_OVERHEAD + (sharesBuffer ? 0 : chunk.buffer.byteLength);
    if (this.#looseMemory < MiB) return;
    if (this.#looseMemory > 1.25 * this.#looseSize) this.#chunks.push(joinBytes(this.#chunks.splice(this.#settled)));
    this.#settled = this.#chunks.length;
    this.#looseSize = this.#looseMemory = 0;
  }

  /** Adds what `read` gives, until it gives nothing, or until more than `limit` bytes have come, and gives all. */
  async fill(limit: number, read: () => Promise<Uint8Array | undefined>): Promise<Bytes> {
    for (let chunk; this.size <= limit && (chunk = await read());) this.add(chunk);
    return this.bytes();
  }

  /** All that has been added. */
  bytes(): Bytes {
    return joinBytes(this.#chunks);
  }
}

/** Calls `read` until it gives nothing, or until more than `limit` bytes have come, and gives all that came. */
export function readUpTo(limit: number, read: () => Promise<Uint8Array | undefined>): Promise<Bytes> {
  return new Gatherer().fill(limit, read);
}

/** A limit as a message names it. */
export function describeSize(bytes: number): string {
  return bytes > 0 && bytes % MiB === 0 ? `${bytes / MiB} MiB` : `${bytes} bytes`;
}

/** How many bytes a text has in UTF-8. Each half of a surrogate pair counts two, so it may be cut anywhere. */
export function utf8Length(text: string): number {
  let length = text.length;
  for (let index = text.search(/[^\0-\x7f]|$/); index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) length += unit > 0x7ff && (unit < 0xd800 || unit > 0xdfff) ? 2 : 1;
  }
  return length;
}
