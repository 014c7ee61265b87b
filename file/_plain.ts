// The short way to the text of most files.

import { plainText } from "../io/_text/mod.ts";
import { isDevice } from "./_platform.ts";
import { Quick } from "./_quick.ts";

/** The largest file that may be read without a trip to the thread pool. */
const SMALL = 65_536;

const quick = /* @__PURE__ */ new Quick();
let buffer: Uint8Array | undefined;
let utf8: TextDecoder | undefined;

/** Gives the text of a regular file within `limit`, if it is plainly UTF-8, and otherwise `undefined`. */
export function readPlainText(path: string, limit: number): Promise<string | undefined> {
  if (isDevice(path)) return Promise.resolve(undefined);
  const small = quick.try(() => readSmall(path, Math.min(limit, SMALL)));
  return small === undefined ? readInPool(path, limit) : Promise.resolve(plainText(small));
}

/** Pipes, devices and the files under /proc do not know their size. */
function isWithin({ isFile, size }: Deno.FileInfo, limit: number): boolean {
  return isFile && size > 0 && size <= limit;
}

function readSmall(path: string, limit: number): string | undefined {
  const info = Deno.statSync(path);
  if (!isWithin(info, limit)) return undefined;
  const file = Deno.openSync(path);
  try {
    // With room to spare, a count that equals the size shows that this is all, and saves asking again.
    const count = file.readSync(buffer ??= new Uint8Array(SMALL + 1));
    utf8 ??= new TextDecoder("utf-8", { ignoreBOM: true });
    return count === info.size ? utf8.decode(buffer.subarray(0, count)) : undefined;
  } finally {
    file.close();
  }
}

/** Deno's own decoding takes one copy less. */
async function readInPool(path: string, limit: number): Promise<string | undefined> {
  return isWithin(await Deno.stat(path), limit) ? plainText(await Deno.readTextFile(path)) : undefined;
}
