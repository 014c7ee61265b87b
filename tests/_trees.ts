import { type File, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { dirname } from "@std/path";
import { success } from "./_helpers.ts";

/** Makes files from paths and contents. A path that ends in `/` is a folder, and `-> target` is a link. */
export function plant(root: string, tree: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(tree)) {
    const path = `${root}/${name}`;
    Deno.mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (typeof content !== "string") Deno.writeFileSync(path, content);
    else if (content.startsWith("-> ")) Deno.symlinkSync(content.slice(3), path);
    else if (!name.endsWith("/")) Deno.writeTextFileSync(path, content);
  }
}

/** Reads a tree back in the form that `plant` takes. */
export function snapshot(root: string, prefix = "") {
  const tree: Record<string, string> = {};
  const entries = [...Deno.readDirSync(`${root}/${prefix}`)];
  if (entries.length === 0 && prefix) tree[prefix] = "";
  for (const { name, isDirectory, isSymlink } of entries) {
    const path = `${root}/${prefix}${name}`;
    if (isDirectory) Object.assign(tree, snapshot(root, `${prefix}${name}/`));
    else tree[prefix + name] = isSymlink ? `-> ${Deno.readLinkSync(path)}` : Deno.readTextFileSync(path);
  }
  return tree;
}

/** The paths of the entries, from the root on. */
export function pathsIn(root: string, entries: Stream.Stream<File.FileError, File.Entry>) {
  return success(pipe(entries, Stream.map(({ path }) => path.slice(root.length + 1)), Stream.collect));
}
