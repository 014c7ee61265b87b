// Putting a finished file or folder in its place.

import { basename, dirname, isAbsolute } from "./_deps.ts";
import { join } from "./entries.ts";
import { NoFolder, Refusal, refusalOf, unlessMissing } from "./failure.ts";
import { isDescriptor } from "./platform.ts";

/** A fresh name in the folder of `path`. It is short, so it fits wherever `path` does. */
export function tempBeside(path: string): string {
  return join(dirname(path), `.penstock-${crypto.randomUUID().slice(-12)}.tmp`);
}

/** Where a write to `path` should land: at the end of its symbolic links, even if nothing is there yet. */
export async function followLinks(path: string): Promise<string> {
  for (let hops = 0; !isDescriptor(path) && (await unlessMissing(Deno.lstat(path)))?.isSymlink; hops++) {
    if (hops > 40) throw new Refusal("InvalidPath", "its symbolic links form a loop");
    const link = await Deno.readLink(path);
    // A `..` in a link starts from the folder that the link is really in, but Windows would take it as text.
    const folder = Deno.build.os === "windows" ? await Deno.realPath(dirname(path)) : dirname(path);
    const target = isAbsolute(link) ? link : join(folder, link);
    path = isDescriptor(target)
      ? target
      : join(await Deno.realPath(dirname(target)).catch(rethrowNoFolder), basename(target));
  }
  return path;
}

/** Throws unless `mode` is permission bits, or absent. */
export function checkMode({ mode }: { readonly mode?: number | undefined }): void {
  if (mode !== undefined && (mode & 0o7777) !== mode) {
    throw new RangeError(`mode must be from 0 to 0o7777, but is ${mode}`);
  }
}

/** Why nothing may be put at a path. */
export function alreadyThere(): Refusal {
  return new Refusal("AlreadyExists", "the target already exists. To replace it, pass { overwrite: true }");
}

/** For the `catch` of a call that makes something. If that found nothing, it is the folder that is missing. */
export function rethrowNoFolder(thrown: unknown): never {
  const { reason, cause } = refusalOf(thrown);
  throw reason === "NotFound" ? new NoFolder(cause) : thrown;
}

/** Sets the permission bits. Windows has only the one that makes a file read-only. */
export async function setMode(path: string, mode: number): Promise<void> {
  await Deno.chmod(path, mode & 0o7777);
}

/** Only root may give a file away. For others the new file is their own, as with any editor. */
export async function keepOwner(path: string, { uid, gid }: Deno.FileInfo): Promise<void> {
  if (uid === null) return;
  await Deno.chown(path, uid, gid).catch(() => Deno.chown(path, null, gid)).catch(() => {});
}

/** Makes a rename in the folder of `path` survive a power cut, where the system and the permissions allow it. */
export async function syncFolderOf(path: string): Promise<void> {
  try {
    using folder = await Deno.open(dirname(path));
    await folder.sync();
  } catch {
    // The rename has happened, so the write must not be reported as failed.
  }
}
