// Renaming, which another program can hold up.

import { getOrThrow } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import { alreadyThere, isBusy, Refusal, refusalOf, unlessMissing } from "../_system/mod.ts";
import { FileLock } from "./file_lock.ts";

const backoff = /* @__PURE__ */ IO.exponential({ base: 10, jitter: false });

/** Makes a call again for a little over half a second while the file is busy, as under a virus scanner. */
export async function retryWhileBusy<A>(call: () => Promise<A>): Promise<A> {
  const attempt = IO.tryPromise(call, (thrown) => thrown);
  return getOrThrow(await IO.retry({ times: 6, delay: backoff, while: (thrown) => isBusy(thrown) })(attempt));
}

/** Renames over whatever is at `to`. `advice` is for the message if that stays busy. */
export async function renameOver(from: string, to: string, advice?: string): Promise<void> {
  try {
    await FileLock.keptDuring(from, to, () => retryWhileBusy(() => Deno.rename(from, to)));
  } catch (thrown) {
    if (advice === undefined || !isBusy(thrown)) throw thrown;
    const why = "the target cannot be replaced, since it is mounted there or another program has it open";
    throw new Refusal(refusalOf(thrown).reason, `${why}. To write it in place, ${advice}`, thrown);
  }
}

/** Renames, but fails if something is at `to`. */
export async function renameNew(from: string, to: string): Promise<void> {
  try {
    // Making a link fails if the name is taken, with no gap in which another process could take it.
    await Deno.link(from, to);
  } catch {
    // Folders cannot be linked, and some file systems have no links.
    return await retryWhileBusy(async () => {
      if (await unlessMissing(Deno.lstat(to))) throw alreadyThere();
      await Deno.rename(from, to);
    });
  }
  try {
    await retryWhileBusy(() => Deno.remove(from));
  } catch (thrown) {
    await Deno.remove(to);
    throw thrown;
  }
}
