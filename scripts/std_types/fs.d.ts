export interface WalkEntry extends Deno.DirEntry {
  path: string;
}
export function walk(
  root: string | URL,
  options?: { includeDirs?: boolean; exts?: string[]; match?: RegExp[]; skip?: RegExp[] },
): AsyncIterableIterator<WalkEntry>;
export function ensureDir(path: string | URL): Promise<void>;
export function copySync(from: string | URL, to: string | URL): void;
