// One output of a child.
//
// A grandchild may hold the pipe open for ever, so its end cannot be waited for. But once the child has exited, all that
// it wrote is in the pipe. So from then on, reading stops at the first of these:
// - the end of the pipe;
// - the pipe is found empty, after `drainTimeout` of waiting in all. The time that a slow consumer takes does not count;
// - more has been read than a pipe can hold, and `drainTimeout` has passed.

import { MiB } from "../_text/mod.ts";
import { after } from "./_real_time.ts";

/** Linux lets a program enlarge a pipe to 1 MiB. */
const MORE_THAN_FITS = 2 * MiB;
/** Most programs print little, and a large buffer for each read would be much of what a spawn costs. */
const LEAST_READ = 1_024;
const MOST_READ = 65_536;

export class Pipe {
  /** Whether it has ended, or has been closed. */
  isOver = false;
  readonly #reader: ReadableStreamBYOBReader;
  #bufferSize = LEAST_READ;
  #read: Promise<Uint8Array | undefined> | undefined;
  #exitedAt: number | undefined;
  #waitLeft: number;
  #sinceExit = 0;
  #stopWatching: (() => void) | undefined;

  constructor(stream: ReadableStream<Uint8Array>, private readonly drainTimeout: number) {
    this.#waitLeft = drainTimeout;
    this.#reader = stream.getReader({ mode: "byob" });
  }

  /** The next chunk, or `undefined` at the end. Calls that overlap share one read. */
  read(): Promise<Uint8Array | undefined> {
    return this.#read ??= this.#next();
  }

  /** Hands each chunk to `take`, until the end or until that gives false, and then closes the pipe. */
  async drain(take: (chunk: Uint8Array) => boolean): Promise<void> {
    let chunk;
    while ((chunk = await this.read()) && take(chunk));
    if (chunk) await this.close();
  }

  childExited(): void {
    this.#exitedAt = performance.now();
    if (this.#read && !this.isOver) this.#watch();
  }

  /** Ends a read that is under way, too. */
  close(): Promise<void> | undefined {
    if (this.isOver) return;
    this.isOver = true;
    return this.#reader.cancel().catch(() => {});
  }

  async #next(): Promise<Uint8Array | undefined> {
    const isLate = this.#exitedAt !== undefined && !this.isOver;
    if (isLate) this.#watch();
    const size = this.#bufferSize;
    let value: Uint8Array | undefined;
    try {
      const result = await this.#reader.read(new Uint8Array(size));
      if (!result.done) value = result.value;
    } finally {
      this.#stopWatching?.();
      this.#read = this.#stopWatching = undefined;
    }
    if (!value) {
      this.isOver = true;
      return undefined;
    }
    const isEmptied = value.length < size;
    if (!isEmptied) this.#bufferSize = MOST_READ;
    if (isLate && this.#hasHadEnough(value.length, isEmptied)) this.close();
    return value;
  }

  #hasHadEnough(count: number, isEmptied: boolean): boolean {
    this.#sinceExit += count;
    if (isEmptied && this.#waitLeft <= 0) return true;
    return this.#sinceExit > MORE_THAN_FITS && performance.now() - this.#exitedAt! > this.drainTimeout;
  }

  #watch(): void {
    const start = performance.now();
    // After a busy spell, a timer may come before a read that is ready. Two more turns of the event loop let that through.
    const wait = (ms: number, turns: number): () => void =>
      after(ms, () => turns > 0 ? cancel = wait(1, turns - 1) : this.close());
    let cancel = wait(Math.max(this.#waitLeft, 0), 2);
    this.#stopWatching = () => {
      cancel();
      this.#waitLeft -= performance.now() - start;
    };
  }
}
