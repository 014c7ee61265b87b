import { type Bytes, readUpTo } from "../io/_bytes.ts";
import type { IO } from "../io/mod.ts";
import { Refusal } from "./_failure.ts";
import { Session } from "./_session.ts";
import type { FileError } from "./error.ts";

const CHUNK_SIZE = 65_536;

/** Reads the next chunk of an open file, or gives `undefined` at its end. */
export async function readChunk(file: Pick<Deno.FsFile, "read">, size = CHUNK_SIZE): Promise<Bytes | undefined> {
  const buffer = new Uint8Array(size);
  const count = await file.read(buffer);
  if (count === null) return undefined;
  // A small view would keep the whole buffer alive.
  return count < size ? buffer.slice(0, count) : buffer;
}

/** Reads a file, a pipe or a device from its start. */
export class Reader extends Session {
  #file: Deno.FsFile | undefined;

  /** Gives all of it, or `undefined` if that is more than `limit` bytes. */
  readAll(limit: number): IO<FileError, Bytes | undefined> {
    return this.call(async () => {
      const { size, isFile } = await this.#stat();
      if (isFile && size > limit) return undefined;
      // Pipes, devices and the files under /proc do not know their size.
      const bytes = isFile && size > 0
        ? await Deno.readFile(this.action.path)
        : await readUpTo(limit, () => this.#next());
      return bytes.length > limit ? undefined : bytes;
    });
  }

  protected release(): void {
    this.#file?.close();
  }

  async #stat(): Promise<Deno.FileInfo> {
    const info = await Deno.stat(this.action.path);
    if (info.isDirectory) throw new Refusal("IsADirectory", "it is a folder");
    this.found(info);
    return info;
  }

  async #next(): Promise<Bytes | undefined> {
    this.#file ??= await Deno.open(this.action.path);
    return this.closed ? undefined : await readChunk(this.#file);
  }
}
