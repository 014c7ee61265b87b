import { endsInDots, entriesOf, Refusal, refusal, refusalOf, setMode, withoutFinalSeparators } from "../_system/mod.ts";
import { retryWhileBusy } from "../_write/mod.ts";

/** The path of what is to be removed or moved itself. With a final slash, the system would follow a link to a folder. */
export async function entryAt(path: string): Promise<string> {
  if (endsInDots(path)) {
    throw new Refusal("InvalidPath", "the path ends in . or .., so it is refused, as rm does");
  }
  const own = withoutFinalSeparators(path);
  if (own !== path && !(await Deno.stat(own)).isDirectory) throw refusal("NotADirectory");
  return own;
}

/** Removes a temporary file or tree of our own, even if a folder in it is read-only. */
export async function removeOwn(path: string): Promise<void> {
  const remove = () => retryWhileBusy(() => Deno.remove(path, { recursive: true }));
  try {
    await remove();
  } catch (thrown) {
    if (refusalOf(thrown).reason !== "PermissionDenied" || !(await Deno.lstat(path)).isDirectory) throw thrown;
    await unlock(path);
    await remove();
  }
}

async function unlock(folder: string): Promise<void> {
  await setMode(folder, 0o700);
  for (const { path, isDirectory } of await entriesOf(folder)) if (isDirectory) await unlock(path);
}
