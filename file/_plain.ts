// The short way to the text of most files.

import { now } from "../function/_time/mod.ts";
import { plainText } from "../io/_text/mod.ts";
import { isDevice } from "./_platform.ts";
import { Quick } from "./_quick.ts";

/** The largest file that may be read without a trip to the thread pool. */
const SMALL = 65_536;

/** The longest pause in a series of reads from one folder. */
const BURST_MS = 2;

const quick = /* @__PURE__ */ new Quick();
let lastFolder: string | undefined;
let answeredAt = 0;
let buffer: Uint8Array | undefined;
let utf8: TextDecoder | undefined;

/** Gives the text of a regular file within `limit`, if it is plainly UTF-8, and otherwise `undefined`. */
export async function readPlainText(path: string, limit: number): Promise<string | undefined> {
  if (isDevice(path)) return undefined;
  // A mount that hangs must not stop the process, so only a folder that has just answered is read without the pool.
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"), 0));
  const isLive = folder === lastFolder && now() - answeredAt < BURST_MS;
  const small = isLive ? quick.try(() => readSmall(path, Math.min(limit, SMALL))) : undefined;
  const text = small === undefined ? await readInPool(path, limit) : plainText(small);
  lastFolder = folder;
  answeredAt = now();
  return text;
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
