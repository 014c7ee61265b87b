// Going down a tree, for `walk` and `glob`.

import { pipe } from "../../function/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { produce } from "../../io/stream/_plan/mod.ts";
import type { Stream } from "../../io/stream/mod.ts";
import { atPath, attempt, type Entry, mayBeMisnamed, refusalOf } from "../_system/mod.ts";
import { FileError } from "../error.ts";
import type { WalkOptions } from "../options.ts";
import type { Path } from "../path.ts";

/** One path that the traversal comes to. */
export interface TraversalStep {
  readonly path: string;
  /** What `skip` is asked about. */
  readonly entry?: Entry;
  /** Whether the entry is an element of the stream. */
  readonly isFound?: boolean;
  /** Gives the steps below it, in order. */
  readonly open?: (() => Promise<TraversalStep[]>) | undefined;
}

/** What identifies each folder on the way down, outermost first. */
export type Ancestors = readonly string[];

/** Streams what is found, depth first. A failure of the root itself is never left to `onError`. */
export function traverse(
  root: Path,
  { skip, onError }: WalkOptions,
  openRoot: (path: string) => Promise<TraversalStep[]>,
): Stream<FileError, Entry> {
  return produce<Entry>((outlet) => {
    /** What is still to come, last first. */
    let ahead: TraversalStep[] | undefined;
    let toOpen: TraversalStep | undefined;

    function store(steps: TraversalStep[]): void {
      ahead ??= [];
      for (const visit of steps.reverse()) ahead.push(visit);
      toOpen = undefined;
    }

    function enter({ path, open }: TraversalStep): IO.AnyIO {
      const entered = attempt({ operation: "list", path }, async () => store(await unlessGone(path, open!()) ?? []));
      if (!onError) return entered;
      return pipe(entered, IO.catchAll((error) => IO.map(() => store([]))(report(error, onError))));
    }

    function fill(most: number): IO.AnyIO {
      if (!ahead) return atPath("list", root, (action) => attempt(action, () => openRoot(action.path).then(store)));
      if (toOpen) return enter(toOpen);
      if (ahead.length === 0) outlet.end();
      for (let count = 0; count < most && ahead.length > 0 && !toOpen; count++) {
        const visit = ahead.pop()!;
        if (visit.entry && skip?.(visit.entry)) continue;
        if (visit.isFound) outlet.push(visit.entry!);
        if (visit.open) toOpen = visit;
      }
      return done;
    }
    return { fill };
  });
}

/** The stream's type has no other failure than a FileError, so another is a defect. */
function report(error: FileError, onError: (error: FileError) => unknown): IO.IO<FileError, unknown> {
  return pipe(
    IO.succeed(error),
    IO.tap(onError),
    IO.mapError((failure: unknown) => {
      if (failure instanceof FileError) return failure;
      throw failure;
    }),
  );
}

/** A step that fails, when it is reached, with what was thrown. */
export function failing(path: string, thrown: unknown): TraversalStep {
  return { path, open: () => Promise.reject(thrown) };
}

/** Gives `undefined` if the path leads nowhere. A name that Deno has garbled is not taken for that. */
async function unlessGone<A>(path: string, pending: Promise<A>): Promise<A | undefined> {
  try {
    return await pending;
  } catch (thrown) {
    const { reason } = refusalOf(thrown);
    if (reason === "NotFound" ? mayBeMisnamed(path) : reason !== "NotADirectory") throw thrown;
  }
}

/** Has `visit` deal with what a link points to. One that leads nowhere stays just a link. */
export async function following(entry: Entry, visit: (entry: Entry) => TraversalStep): Promise<TraversalStep> {
  if (!entry.isSymlink) return visit(entry);
  try {
    const { isFile, isDirectory } = await Deno.stat(entry.path);
    return visit({ ...entry, isFile, isDirectory });
  } catch (thrown) {
    return leadsNowhere(thrown) ? visit(entry) : { ...visit(entry), ...failing(entry.path, thrown) };
  }
}

/** Whether what was thrown says that nothing is, or can be, at a path. */
export function leadsNowhere(thrown: unknown): boolean {
  return ["NotFound", "NotADirectory", "InvalidPath"].includes(refusalOf(thrown).reason);
}

/** Adds a folder to the ancestors. Gives `undefined` if it is there already, which means a cycle of links. */
export async function extend(above: Ancestors, folder: string): Promise<Ancestors | undefined> {
  const { dev, ino } = await Deno.stat(folder);
  // Windows has file numbers that are too large to be exact, or none.
  const identity = ino && Number.isSafeInteger(ino) ? `${dev}:${ino}` : await Deno.realPath(folder);
  return above.includes(identity) ? undefined : [...above, identity];
}
