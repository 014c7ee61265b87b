import { quote } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { MiB } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import { readChunk } from "../_read/mod.ts";
import {
  type Action,
  alreadyThere,
  dirname,
  endsInSeparator,
  failureOf,
  FileSession,
  followLinks,
  isDescriptor,
  isDevice,
  keepOwner,
  Refusal,
  refusalOf,
  rethrowNoFolder,
  setMode,
  syncFolderOf,
  tempBeside,
  unlessMissing,
} from "../_system/mod.ts";
import type { FileError } from "../error.ts";
import type { WriteOptions } from "../options.ts";
import { type AppendedPart, PendingWrite, realNow } from "./pending_write.ts";
import { renameNew, renameOver, retryWhileBusy } from "./rename.ts";

/** A large write goes in slices, between which it can be cancelled. */
const SLICE = 8 * MiB;

/** Writes all of the bytes: one call may write fewer than it was given. */
export async function writeFully(file: Pick<Deno.FsFile, "write">, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
}

/** Flushes a file to the disk, unless it is closed already or is of a kind that cannot be flushed. */
export async function flush(file: Deno.FsFile): Promise<void> {
  await file.sync().catch((thrown) =>
    ["EINVAL", "ENOTSUP", "ENOTTY"].includes(thrown.code) || thrown.name === "BadResource" || Promise.reject(thrown)
  );
}

/**
 * Writes a file's new content. When atomic, it goes to a temporary file beside the target, which `commit` renames and
 * `close` otherwise removes. Whatever changes the target must be called under its lock.
 */
export class Writer extends FileSession {
  #file: Deno.FsFile | undefined;
  #temp: string | undefined;
  #target: string;
  #pending: PendingWrite | undefined;

  constructor(action: Action, private readonly options: WriteOptions, private readonly real: string) {
    super(action);
    this.#target = action.path;
  }

  /** Whether `write` changes a regular file that others can see. */
  get isInPlace(): boolean {
    return this.#pending !== undefined && this.#temp === undefined;
  }

  open(): IO.IO<FileError, void> {
    return this.call(async () => {
      const { atomic = true, overwrite = true } = this.options;
      const real = await realNow(this.#target, this.real);
      const old = isDevice(this.#target)
        ? undefined
        : await (atomic ? statForAtomic(this.#target) : Deno.stat(this.#target).catch(() => undefined));
      if (old?.isDirectory || endsInSeparator(this.#target)) {
        throw new Refusal("IsADirectory", "the target is a folder");
      }
      if (old && !overwrite) throw alreadyThere();
      this.found(old);
      if (atomic && overwrite && !this.mayBlock) this.#target = await followLinks(this.#target);
      const isFile = !this.mayBlock && !isDescriptor(this.#target);
      if (atomic && isFile) await this.#openTemp(old);
      else await this.#openTarget();
      if (isFile) this.#pending = new PendingWrite(real);
      if (this.isInPlace) this.#pending!.land();
    });
  }

  write(bytes: Uint8Array): IO.IO<FileError, void> {
    const first = this.call(async () => {
      if (this.#pending?.isOutdated) return;
      if (this.isInPlace && this.#pending!.tail) await this.#file!.seek(0, Deno.SeekMode.End);
      await writeFully(this.#file!, bytes.subarray(0, SLICE));
    });
    return bytes.length <= SLICE ? first : pipe(first, IO.flatMap(() => this.write(bytes.subarray(SLICE))));
  }

  /** Makes what was written the file's content. Flushing is slow, so cancellation gets a last chance after it. */
  commit(): IO.IO<FileError, void> {
    const temp = this.#temp;
    if (temp === undefined) return IO.succeed(undefined);
    const { overwrite = true } = this.options;
    if (this.#pending?.isOutdated) return overwrite ? this.close() : IO.fail(failureOf(this.action, alreadyThere()));
    return pipe(
      this.call(async () => {
        const tail = overwrite ? await this.#carryTail() : undefined;
        await flush(this.#file!);
        return tail;
      }),
      IO.flatMap((tail) =>
        this.call(async () => {
          this.#closeFile();
          if (overwrite) await renameOver(temp, this.#target, "pass { atomic: false }");
          else await renameNew(temp, this.#target);
          this.#temp = undefined;
          this.#pending?.land(tail);
          await syncFolderOf(this.#target);
        })
      ),
    );
  }

  protected async release(): Promise<void> {
    this.#pending?.close();
    this.#closeFile();
    if (this.#temp !== undefined) await unlessMissing(retryWhileBusy(() => Deno.remove(this.#temp!)));
  }

  /** Adds to the new content what was appended to the old since this write began, and tells where that now starts. */
  async #carryTail(): Promise<AppendedPart | undefined> {
    const tail = this.#pending?.tail;
    using old = tail && await unlessMissing(Deno.open(this.#target));
    if (!tail || !old || (await old.stat()).ino !== tail.ino) return undefined;
    const { size, ino } = await this.#file!.stat();
    await old.seek(tail.offset, Deno.SeekMode.Start);
    for (let chunk; (chunk = await readChunk(old));) await writeFully(this.#file!, chunk);
    return { offset: size, ino };
  }

  #closeFile(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  async #openTarget(): Promise<void> {
    const { mode, overwrite = true } = this.options;
    const how = isDescriptor(this.#target) && this.#target.startsWith("/dev/") ? { append: true } : { truncate: true };
    this.#file = await Deno.open(this.#target, { write: true, create: true, createNew: !overwrite, mode, ...how })
      .catch(rethrowNoFolder);
    if (mode !== undefined && !this.mayBlock) await setMode(this.#target, mode);
  }

  async #openTemp(old: Deno.FileInfo | undefined): Promise<void> {
    if (old) await checkWritable(this.#target);
    const temp = tempBeside(this.#target);
    const mode = this.options.mode ?? old?.mode ?? undefined;
    // It starts out private, so that new content is never open to more people than the old.
    this.#file = await Deno.open(temp, { write: true, createNew: true, mode: mode === undefined ? 0o666 : 0o600 })
      .catch((thrown) => explainNoTemp(thrown, dirname(temp)));
    this.#temp = temp;
    if (old) await keepOwner(temp, old);
    if (mode !== undefined) await setMode(temp, mode);
  }
}

async function statForAtomic(path: string): Promise<Deno.FileInfo | undefined> {
  try {
    return await unlessMissing(Deno.stat(path));
  } catch (thrown) {
    throw refusalOf(thrown).reason === "NotCapable" ? needsFolder(dirname(path), thrown) : thrown;
  }
}

/** A rename would replace a file that is protected against writing. */
async function checkWritable(path: string): Promise<void> {
  try {
    (await Deno.open(path, { write: true })).close();
  } catch (thrown) {
    if (refusalOf(thrown).reason === "PermissionDenied") throw thrown;
  }
}

function explainNoTemp(thrown: unknown, folder: string): never {
  const { reason, why } = refusalOf(thrown);
  if (reason === "NotCapable") throw needsFolder(folder, thrown);
  if (reason !== "PermissionDenied") rethrowNoFolder(thrown);
  throw new Refusal(reason, `an atomic write makes a temporary file in ${quote(folder)}, where ${why}`, thrown);
}

function needsFolder(folder: string, cause: unknown): Refusal {
  const why = `an atomic write needs --allow-read and --allow-write for the folder ${quote(folder)}`;
  return new Refusal("NotCapable", `${why}. With { atomic: false }, --allow-write for the file is enough`, cause);
}
