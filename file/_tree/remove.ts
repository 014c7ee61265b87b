import { entriesOf, refusalOf, setMode } from "../_system/mod.ts";
import { retryWhileBusy } from "../_write/mod.ts";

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
