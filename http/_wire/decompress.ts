// Undoes the codings that `fetch` leaves. It is built on the host's zlib, and not on `DecompressionStream`, which in Deno
// takes a cut deflate stream for a whole one, and gives all that a chunk holds at once, however much. Deno's zlib takes
// a cut stream of brotli or zstd for a whole one, so those are refused.

import { builtin } from "../../_internal/mod.ts";
import { joinBytes } from "../../io/_text/mod.ts";
import { asUtf8 } from "./content_type.ts";
import type { Coding } from "./decoded.ts";

/** Gives the next chunk of a body, or `undefined` at its end. */
export type NextChunk = () => Promise<Uint8Array | undefined>;

interface Inflater extends AsyncIterable<Uint8Array> {
  write(chunk: Uint8Array, done: () => void): void;
  end(): void;
  destroy(error?: unknown): void;
}

type Zlib = Record<`create${"Gunzip" | "Inflate" | "InflateRaw"}`, (options: object) => Inflater>;

const MOST_CODINGS = 4;

/** Thrown for a body in a coding that cannot be undone. */
export class UnknownCoding {
  constructor(readonly name: string) {}
}

/** Whether all the codings can be undone. */
export function canUndo(codings: readonly Coding[]): boolean {
  return codings.length <= MOST_CODINGS && zlib() !== undefined &&
    codings.every(({ name }) => /^((x-)?gzip|deflate)$/.test(name));
}

/** A body without its codings. It holds little in memory, however much the body expands. */
export class Decompressor {
  readonly next: NextChunk;
  readonly #inflaters: Inflater[] = [];

  constructor(codings: readonly Coding[], source: NextChunk) {
    this.next = codings.length > MOST_CODINGS
      ? () => Promise.reject(new UnknownCoding(codings.map(({ name }) => name).reverse().join(", ")))
      : codings.reduce((next, coding) => {
        const chunks = this.#undo(coding, next);
        return async () => (await chunks.next()).value;
      }, source);
  }

  close(): void {
    for (const inflater of this.#inflaters) inflater.destroy();
  }

  async *#undo(coding: Coding, next: NextChunk): AsyncGenerator<Uint8Array, undefined> {
    let start: Uint8Array = new Uint8Array();
    for (let chunk; start.length < 2 && (chunk = await next());) start = joinBytes([start, chunk]);
    if (start.length === 0) return;
    if (coding.mayBeUndone && !startsAs(coding.name, start)) {
      for (let chunk: Uint8Array | undefined = start; chunk; chunk = await next()) yield chunk;
      return;
    }
    if (!canUndo([coding])) throw new UnknownCoding(coding.name);

    // Some servers leave the zlib wrapper off deflate, and browsers take that.
    const kind = coding.name !== "deflate" ? "Gunzip" : startsAs("deflate", start) ? "Inflate" : "InflateRaw";
    const inflater = zlib()![`create${kind}`]({ chunkSize: 65_536 });
    this.#inflaters.push(inflater);
    let broke: { thrown: unknown } | undefined;
    feed(inflater, start, next).catch((thrown) => {
      broke = { thrown };
      inflater.destroy();
    });
    try {
      // Its chunks are Buffers, which share their memory.
      for await (const chunk of inflater) yield new Uint8Array(chunk);
    } catch (thrown) {
      throw broke ? broke.thrown : new Error(`it is not valid ${coding.name}: ${(thrown as Error).message}`);
    }
  }
}

async function feed(inflater: Inflater, start: Uint8Array, next: NextChunk): Promise<void> {
  for (let chunk: Uint8Array | undefined = start; chunk; chunk = await next()) {
    await new Promise<void>((resolve) => inflater.write(chunk!, () => resolve()));
  }
  inflater.end();
}

/** Whether bytes can be the start of a body in a coding. */
function startsAs(coding: string, bytes: Uint8Array): boolean {
  const [first = 0, second = 0] = bytes;
  if (coding === "deflate") return (first & 0x8f) === 8 && (first * 256 + second) % 31 === 0;
  if (coding === "zstd") return first === 0x28 && second === 0xb5;
  if (coding !== "br") return first === 0x1f && second === 0x8b;
  // Brotli has no mark. So text is taken to have been undone, and anything else is refused.
  return !/^[\t\n\r -\uffff]*$/.test(asUtf8(bytes.subarray(0, 1024), true) ?? "\0");
}

/** A browser has none, and needs none for what its `fetch` gives. */
function zlib(): Zlib | undefined {
  return builtin<Zlib>("node:zlib");
}
