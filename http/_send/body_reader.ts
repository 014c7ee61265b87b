import { isDeno } from "../../_internal/mod.ts";

/** What an exchange needs of a stream's reader. */
export interface BodyReader {
  read(): Promise<{ readonly value?: Uint8Array | undefined }>;
  cancel(): Promise<void>;
}

/**
 * A reader of a response's body, if it has one. Deno's `fetch` gives a compressed body 4 KB at a time, each in a new
 * buffer of 64 KB, which whoever keeps the chunk keeps too. So such a body is read through one buffer, and copied out.
 */
export function readerOf({ body, type, headers }: Response): BodyReader | undefined {
  if (!body || type === "default" || !isDeno() || !headers.has("content-encoding")) {
    return body?.getReader();
  }
  let reader: ReadableStreamBYOBReader;
  try {
    reader = body.getReader({ mode: "byob" });
  } catch {
    // That of a clone may be no byte stream.
    return body.getReader();
  }
  let buffer = new ArrayBuffer(65_536);
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (value) buffer = value.buffer;
      return done ? {} : { value: value.slice() };
    },
    cancel: () => reader.cancel(),
  };
}
