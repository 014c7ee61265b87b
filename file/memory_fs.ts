import type { Bytes } from "../io/_text/mod.ts";
import { type IO, tryCatch } from "../io/mod.ts";
import { fsOf, namesIn } from "./_read/mod.ts";
import { type Action, failureOf, refusal, refusalOf } from "./_system/mod.ts";
import { encode } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { FS } from "./fs.ts";

type Folder = Map<string, Folder | Bytes>;

/**
 * Makes an {@link FS} from paths and their content, which it copies. Folders are implied by the files in them, and a
 * path that ends in `/` makes an empty one.
 *
 * @throws {TypeError} If a path is invalid, or is both a file and a folder.
 *
 * @example
 * ```ts
 * import { Either, File } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const fs = File.memoryFS({ "config/app.json": '{ "port": 80 }' });
 * assertEquals(await fs.readJson("config/app.json"), Either.right({ port: 80 }));
 * ```
 */
export function memoryFS(files: Readonly<Record<string, string | Uint8Array>>): FS {
  const root: Folder = new Map();
  for (const [path, content] of Object.entries(files)) {
    try {
      add(root, path, content);
    } catch (thrown) {
      throw new TypeError(`Cannot put ${JSON.stringify(path)} in a memoryFS: ${refusalOf(thrown).why}`);
    }
  }

  function at<A>(names: string[], action: Action, fn: (node: Folder | Bytes) => A): IO<FileError, A> {
    return tryCatch(() => fn(names.reduce(child, root)), (thrown) => failureOf(action, thrown));
  }

  return fsOf({
    read: (names, action, limit) =>
      at(names, action, (node) => {
        if (node instanceof Map) throw refusal("IsADirectory");
        return node.length > limit ? undefined : node.slice();
      }),
    list: (names, action) =>
      at(
        names,
        action,
        (node) => [...asFolder(node)].map(([name, inner]) => ({ name, ...kindOf(inner), isSymlink: false })),
      ),
    stat: (names, action) =>
      at(names, action, (node) => ({ ...kindOf(node), size: node instanceof Map ? 0 : node.length, mtime: null })),
  });
}

function add(root: Folder, path: string, content: string | Uint8Array): void {
  const names = namesIn(path);
  const file = path.endsWith("/") ? undefined : names.pop() ?? ".";
  let folder = root;
  for (const name of names) {
    if (!folder.has(name)) folder.set(name, new Map());
    folder = asFolder(folder.get(name)!);
  }
  if (file === undefined) return;
  if (file === "." || folder.has(file)) throw refusal("AlreadyExists");
  folder.set(file, new Uint8Array(encode(content)));
}

function child(node: Folder | Bytes, name: string): Folder | Bytes {
  const found = asFolder(node).get(name);
  if (!found) throw refusal("NotFound");
  return found;
}

function asFolder(node: Folder | Bytes): Folder {
  if (node instanceof Map) return node;
  throw refusal("NotADirectory");
}

function kindOf(node: Folder | Bytes): { isFile: boolean; isDirectory: boolean } {
  return { isFile: !(node instanceof Map), isDirectory: node instanceof Map };
}
