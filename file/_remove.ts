import { entriesOf } from "./_entries.ts";
import { Refusal, refusalOf } from "./_failure.ts";
import { setMode } from "./_place.ts";

/** The path of what is to be removed or moved itself. With a final slash, the system would follow a link to a folder. */
export async function entryAt(path: string): Promise<string> {
  if (/(^|\/)\.\.?\/*$/.test(path)) {
    throw new Refusal("InvalidPath", "the path ends in . or .., so it is refused, as rm does");
  }
  const own = path.replace(/(?<=[^/])\/+$/, "");
  // This fails unless it is a folder, or leads to one.
  if (own !== path) await Deno.stat(`${own}/.`);
  return own;
}

/** Removes a temporary file or tree of our own, even if a folder in it is read-only. */
export async function removeOwn(path: string): Promise<void> {
  try {
    await Deno.remove(path, { recursive: true });
  } catch (thrown) {
    if (refusalOf(thrown).reason !== "PermissionDenied" || !(await Deno.lstat(path)).isDirectory) throw thrown;
    await unlock(path);
    await Deno.remove(path, { recursive: true });
  }
}

async function unlock(folder: string): Promise<void> {
  await setMode(folder, 0o700);
  for (const { path, isDirectory } of await entriesOf(folder)) if (isDirectory) await unlock(path);
}
