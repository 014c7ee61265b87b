import { pipe } from "../../function/mod.ts";
import { PendingRead } from "../../io/_kit/mod.ts";
import { type Bytes, readUpTo } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { fromNullable, type Option } from "../../option/mod.ts";
import { type Action, attempt, failureOf, FileSession, isDevice, refusal } from "../_system/mod.ts";
import type { FileError } from "../error.ts";

const CHUNK_SIZE = 65_536;

/** Reads the next chunk of an open file, or gives `undefined` at its end. */
export async function readChunk(file: Pick<Deno.FsFile, "read">, size = CHUNK_SIZE): Promise<Bytes | undefined> {
  const buffer = new Uint8Array(size);
  const count = await file.read(buffer);
  if (count === null) return undefined;
  // A small view would keep the whole buffer alive.
  return count < size ? buffer.slice(0, count) : buffer;
}

/**
 * Gives all of a file, or stops soon after `limit` bytes, or gives `undefined` if its size is known to be more. `path` is
 * what is opened, if that is not the path that messages name.
 */
export function readWhole(action: Action, limit: number, path = action.path): IO.IO<FileError, Bytes | undefined> {
  async function readBySize(): Promise<Bytes | undefined | "no size"> {
    const info = isDevice(path) ? undefined : await Deno.stat(path);
    // Pipes, devices and the files under /proc do not know their size.
    if (!info?.isFile || info.size === 0) return "no size";
    return info.size > limit ? undefined : await Deno.readFile(path);
  }
  function readInChunks(): IO.IO<FileError, Bytes> {
    const reader = new ChunkReader(action, path);
    return pipe(reader.readAll(limit), IO.onExit(() => reader.close()));
  }
  return pipe(
    attempt(action, readBySize),
    IO.flatMap((bytes) => bytes === "no size" ? readInChunks() : IO.succeed(bytes)),
  );
}

/** Reads a file, a pipe or a device from its start. */
export class ChunkReader extends FileSession {
  #file: Deno.FsFile | undefined;
  #ahead: Promise<Bytes | undefined> | undefined;
  #read: PendingRead<Bytes | undefined, FileError> | undefined;

  constructor(action: Action, private readonly path: string = action.path) {
    super(action);
  }

  /** Gives all of it, or stops soon after `limit` bytes. */
  readAll(limit: number): IO.IO<FileError, Bytes> {
    return this.call(async () => {
      await this.#checkKind();
      return await readUpTo(limit, () => this.#next());
    });
  }

  /** Gives the next chunk, or None at the end. */
  next(): IO.IO<FileError, Option<Bytes>> {
    const read = async () => {
      if (!this.#file) await this.#checkKind();
      const chunk = await (this.#ahead ?? this.#next());
      // The system reads the next chunk of a regular file while this one is being worked on.
      this.#ahead = chunk && !this.mayBlock ? this.#next() : undefined;
      this.#ahead?.catch(() => {});
      return chunk;
    };
    this.#read ??= new PendingRead(() => this.track(read), (thrown) => failureOf(this.action, thrown));
    return this.#read.next(fromNullable);
  }

  protected async release(): Promise<void> {
    if (this.#ahead) await Promise.allSettled([this.#ahead]);
    this.#file?.close();
  }

  async #checkKind(): Promise<void> {
    const info = isDevice(this.path) ? undefined : await Deno.stat(this.path);
    if (info?.isDirectory) throw refusal("IsADirectory");
    this.found(info);
  }

  async #next(): Promise<Bytes | undefined> {
    this.#file ??= await Deno.open(this.path);
    return this.closed ? undefined : await readChunk(this.#file);
  }
}
