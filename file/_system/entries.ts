import { join as joinAndResolve, SEPARATOR } from "./_deps.ts";

/** Joins two paths. A `..` stays as it is, since only the system knows where one leads after a link. */
export function join(folder: string, rest: string): string {
  const joined = folder.endsWith("/") ? folder + rest : folder + SEPARATOR + rest;
  const goesBack = joined.includes("..") && /(^|\/)(?!\.\.?\/)[^/]+\/(\.?\/)*\.\.(\/|$)/.test(joined);
  // Windows itself takes `..` as text.
  return goesBack && SEPARATOR === "/" ? joined : joinAndResolve(folder, rest);
}

/** Orders by code units, so that it is the same under every locale. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

/** The entries of a folder, by name. */
export async function entriesOf(folder: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const { name, isFile, isDirectory, isSymlink } of Deno.readDir(folder)) {
    entries.push({ name, path: join(folder, name), isFile, isDirectory, isSymlink });
  }
  return entries.sort(byName);
}

/** Whether two results of `stat` are of the same file. */
export function isSame(a: Deno.FileInfo | undefined, b: Deno.FileInfo | undefined): boolean {
  if (!a || !b || a.ino === null || a.ino !== b.ino || a.dev !== b.dev) return false;
  // Windows has file numbers past 2^53, where neighbours round to the same.
  return Number.isSafeInteger(a.ino) || a.birthtime?.getTime() === b.birthtime?.getTime();
}

/** Whether a real path is another, or lies below it. */
export function isWithin(inner: string, outer: string): boolean {
  return (inner + SEPARATOR).startsWith(outer.endsWith(SEPARATOR) ? outer : outer + SEPARATOR);
}

/** Something in a folder. */
export interface Entry {
  /** Its own name. */
  readonly name: string;
  /** The folder's path, joined with the name. */
  readonly path: string;
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a folder. */
  readonly isDirectory: boolean;
  /** Whether it is a symbolic link. */
  readonly isSymlink: boolean;
}
