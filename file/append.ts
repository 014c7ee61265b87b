import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { readChunk } from "./_read/mod.ts";
import { atPath, FileSession, isDevice, nameTarget, Refusal, rethrowNoFolder, syncFolderOf } from "./_system/mod.ts";
import { encode, flush, noteAppend, realNow, writeFully, writes } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** How to append to a file. */
export interface AppendOptions {
  /** Whether the text is flushed to the disk before the IO ends. The default is `true`; `false` is much faster. */
  readonly durable?: boolean | undefined;
}

/**
 * Adds UTF-8 text to the end of a file, which is made if it is missing. Appends from several tasks or processes do not
 * overwrite each other, and those of one process land in the order in which they started. One that fails midway is taken
 * back, and one that has begun to write is not cancelled. It works in place, so a crash in its middle can leave a part
 * of the new text; the old text is never at risk.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const log = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.appendText(`${dir}/log`, "one\n");
 *   yield* File.appendText(`${dir}/log`, "two\n");
 *   return yield* File.readText(`${dir}/log`);
 * }));
 * assertEquals(await log, Either.right("one\ntwo\n"));
 * ```
 */
export function appendText(path: Path, text: string, options: AppendOptions = {}): IO.IO<FileError, void> {
  return atPath("append to", path, (action) => {
    const appender = new Appender(action);
    const added = writes.withLock(
      () => [nameTarget(action.path)],
      // A call that was cancelled goes on, so its lock is held until the file is closed.
      ([real]) => pipe(appender.append(text, real!), IO.onExit(({ _tag }) => _tag !== "Success" && appender.close())),
    );
    // The next append need not wait for the disk too.
    const flushed = options.durable === false ? added : pipe(added, IO.flatMap(() => appender.flush()));
    return pipe(flushed, IO.onExit(() => appender.close()));
  });
}

class Appender extends FileSession {
  #file: Deno.FsFile | undefined;
  #mayBeNew = false;

  append(text: string, real: string): IO.IO<FileError, void> {
    const { path } = this.action;
    return this.call(async () => {
      const bytes = encode(text);
      // Appending needs no permission to read, so these two checks are made only where there is one.
      const old = isDevice(path) ? undefined : await Deno.stat(path).catch(() => undefined);
      this.found(old);
      this.#mayBeNew = !old;
      if (old?.isFile && await isUtf16(path).catch(() => false)) {
        throw new Refusal("Other", "the file is UTF-16, which added UTF-8 would garble. Save it as UTF-8 first");
      }
      const file: Deno.FsFile = await Deno.open(path, { append: true, create: true })
        .catch(rethrowNoFolder);
      this.#file = file;
      if (this.mayBlock) return await writeFully(file, bytes);
      await noteAppend(await realNow(path, real), file);
      await appendOrUndo(path, file, bytes);
    });
  }

  flush(): IO.IO<FileError, void> {
    return this.call(async () => {
      if (this.mayBlock) return;
      await flush(this.#file!);
      if (this.#mayBeNew) await syncFolderOf(this.action.path);
    });
  }

  protected release(): void {
    this.#file?.close();
  }
}

async function isUtf16(path: string): Promise<boolean> {
  using file = await Deno.open(path);
  const [first = 0, second = 0] = await readChunk(file, 2) ?? [];
  return first + second === 0xfe + 0xff;
}

async function appendOrUndo(path: string, file: Deno.FsFile, bytes: Uint8Array): Promise<void> {
  const written = await file.write(bytes);
  if (written === bytes.length) return;
  const start = await file.seek(0, Deno.SeekMode.Current) - written;
  let ours = written;
  try {
    while (ours < bytes.length) ours += await file.write(bytes.subarray(ours));
  } catch (thrown) {
    // If another writer has appended meanwhile, cutting the file would take its text too.
    if ((await file.stat()).size === start + ours) {
      // Windows does not cut a file through a handle that only appends.
      await file.truncate(start).catch(() => Deno.truncate(path, start));
    }
    throw thrown;
  }
}
