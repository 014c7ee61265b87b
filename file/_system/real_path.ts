// Which file a path means, however it is spelled.

import { basename, dirname, isAbsolute } from "./_deps.ts";
import { join } from "./entries.ts";
import { Refusal, refusal } from "./failure.ts";
import { followLinks } from "./placing.ts";
import { endsInDots, withoutFinalSeparators } from "./platform.ts";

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

/** The path of what is to be removed or moved itself. With a final slash, the system would follow a link to a folder. */
export async function entryAt(path: string): Promise<string> {
  if (endsInDots(path)) {
    throw new Refusal("InvalidPath", "the path ends in . or .., so it is refused, as rm does");
  }
  const own = withoutFinalSeparators(path);
  if (own !== path && !(await Deno.stat(own)).isDirectory) throw refusal("NotADirectory");
  return own;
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
