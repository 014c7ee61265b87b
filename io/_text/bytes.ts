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

/** Calls `read` until it gives nothing, or until more than `limit` bytes have come, and gives all that came. */
export async function readUpTo(limit: number, read: () => Promise<Uint8Array | undefined>): Promise<Bytes> {
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= limit;) {
    const chunk = await read();
    if (!chunk) break;
    chunks.push(chunk);
    size += chunk.length;
  }
  return joinBytes(chunks);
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
