import type { DecodeError, TooLargeError } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import { receive } from "./_receive.ts";

/** How to read a request's body. */
export interface ReadBytesOptions {
  /** The largest body that is read. The default is 1 MiB. */
  readonly maxBytes?: number | undefined;
}

/**
 * Reads a request's body as it came, of any type, as for a signature. In `handle`, a body past the limit becomes a 413,
 * and one that is cut a 400. A body can be read only once.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const request = new Request("http://localhost/", { method: "POST", body: "hi" });
 * assertEquals(await Server.readBytes(request), Either.right(new Uint8Array([104, 105])));
 * ```
 */
export function readBytes(
  request: Request,
  options: ReadBytesOptions = {},
): IO.IO<DecodeError | TooLargeError, Uint8Array<ArrayBuffer>> {
  return receive(request, options.maxBytes, undefined, IO.succeed);
}
