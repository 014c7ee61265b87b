// Which file a path means, however it is spelled.

import { basename, dirname, isAbsolute } from "./_deps.ts";
import { join } from "./entries.ts";
import { followLinks } from "./placing.ts";

/** The two names of a file. Finding them never fails: where the system will not tell, both are the spelled one. */
export interface PathNames {
  /** The absolute path, as text alone gives it. */
  readonly spelled: string;
  /** The path with no link in it. */
  readonly real: Promise<string> | string;
}

/** Names the file that a write to the path would reach, even if it is not there yet. */
export function nameTarget(path: string): PathNames {
  return name(path, (path) => Deno.realPath(path).catch(async () => await inRealFolder(await followLinks(path))));
}

/** Names what is at the path itself, even if that is a link. */
export function nameEntry(path: string): PathNames {
  return name(path, inRealFolder);
}

function name(path: string, resolve: (path: string) => Promise<string>): PathNames {
  const spelled = absolute(path);
  return { spelled, real: resolve(spelled).catch(() => spelled) };
}

function absolute(path: string): string {
  try {
    const full = isAbsolute(path) ? path : join(Deno.cwd(), path);
    return join(dirname(full), basename(full));
  } catch {
    // The current folder is gone.
    return path;
  }
}

async function inRealFolder(path: string): Promise<string> {
  const folder = dirname(path);
  return wouldPrompt(folder) ? path : join(await Deno.realPath(folder), basename(path));
}

/**
 * Some changes need no permission to read the folder, and must not ask the user for one. Deno remembers for good each path
 * that it is queried about, so that comes last.
 */
function wouldPrompt(folder: string): boolean {
  const isOpen = (path?: string) => Deno.permissions.querySync({ name: "read", path }).state === "prompt";
  return isOpen() && Deno.stdin.isTerminal() && isOpen(folder);
}
