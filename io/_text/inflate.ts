// Deno's DecompressionStream takes deflate data that is cut off for the whole of it. But it refuses a byte after the
// true end, and takes one before it. So one byte more tells the two apart.

import { isDeno } from "../../_internal/mod.ts";

/** The first byte of gzip, which no deflate data starts with. Gzip is checked when it is closed, and only then. */
const GZIP = 0x1f;

let learnt: Promise<string | undefined> | undefined;

/** The platform's words for a byte after the end, or `undefined` if it notices a cut by itself. */
function refusalAfterEnd(): Promise<string | undefined> {
  const faultIn = (...bytes: number[]) =>
    new Response(new Blob([new Uint8Array(bytes)]).stream().pipeThrough(new DecompressionStream("deflate")))
      .arrayBuffer().then(() => undefined, (thrown: Error) => thrown.message);
  const nothingDeflated = [0x78, 0x9c, 3, 0, 0, 0, 0, 1];
  return learnt ??= faultIn(...nothingDeflated.slice(0, 3)).then((fault) =>
    fault ? undefined : faultIn(...nothingDeflated, 0)
  );
}

/** Makes a DecompressionStream fail on input that is cut off. Any other transform stays as it is. */
export function refusingCutInput<A, B>(transform: ReadableWritablePair<B, A>): ReadableWritablePair<B, A> {
  if (!(isDeno() && transform instanceof DecompressionStream)) return transform;
  const writer = transform.writable.getWriter() as WritableStreamDefaultWriter<Uint8Array>;
  const reader = transform.readable.getReader();
  let first: number | undefined;
  /** Set once the probe is on its way. */
  let expected: string | undefined;

  const writable = new WritableStream<Uint8Array>({
    write(chunk) {
      first ??= new Uint8Array(chunk.buffer ?? chunk, chunk.byteOffset, chunk.byteLength)[0];
      return writer.write(chunk);
    },
    async close() {
      const refusal = first === GZIP ? undefined : await refusalAfterEnd();
      if (refusal === undefined) return await writer.close();
      // This ends only when all of the output has been read.
      await writer.write(new Uint8Array());
      expected = refusal;
      await writer.write(new Uint8Array(1));
      await writer.abort(new TypeError("the compressed data is cut off"));
    },
    abort: (reason) => writer.abort(reason),
  });
  const readable = new ReadableStream({
    async pull(controller) {
      try {
        let result = await reader.read();
        // What the probe decodes to is not of the input.
        while (expected !== undefined && !result.done) result = await reader.read();
        if (result.done) controller.close();
        else controller.enqueue(result.value);
      } catch (thrown) {
        if (expected === undefined || (thrown as Error).message !== expected) throw thrown;
        controller.close();
      }
    },
    cancel: (reason) => reader.cancel(reason),
  }, { highWaterMark: 0 });
  return { readable, writable } as ReadableWritablePair<B, A>;
}
