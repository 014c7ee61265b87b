import type { Action } from "./failure.ts";

/** The files in which every write lands at the end. */
export const appending: WeakSet<Deno.FsFile> = /* @__PURE__ */ new WeakSet();

/** Closes a file, unless it is closed already. Draining its `readable` or its `writable` closes it too. */
export function closeOnce(close: () => void): void {
  try {
    close();
  } catch (thrown) {
    if (!(thrown instanceof Deno.errors.BadResource)) throw thrown;
  }
}

/** Opens a file as a Handle. */
export async function openHandle(path: string, options?: Deno.OpenOptions): Promise<Handle> {
  const file = await Deno.open(path, options);
  if (options?.append) appending.add(file);
  const close = file.close.bind(file);
  return Object.assign(file, { path, close: () => closeOnce(close) });
}

/** The action of an operation on a file that may not know its path. */
export function actionOn(operation: string, file: Deno.FsFile): Action {
  return { operation, path: (file as Partial<Handle>).path ?? "an open file" };
}

/** An open file: Deno's own, which also knows its path, and which may be closed twice. Writes to it are in place. */
export type Handle = Deno.FsFile & { readonly path: string };
