import type { DecodeError, TooLargeError } from "../either/mod.ts";
import type * as IO from "../io/mod.ts";
import type { Given } from "../option/_shape/mod.ts";
import { asJson, asText, limitOf, readWhole, withinLimit } from "./_read/mod.ts";
import { atPath, cannotRead } from "./_system/mod.ts";
import type { FileError } from "./error.ts";
import type { ReadJsonOptions, ReadOptions, ReadTextOptions } from "./options.ts";
import type { Path } from "./path.ts";

/**
 * Reads a whole file.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/a.txt`, "hi");
 *   return yield* File.readBytes(`${dir}/a.txt`);
 * }));
 * assertEquals(await bytes, Either.right(new Uint8Array([104, 105])));
 * ```
 */
export function readBytes(
  path: Path,
  options: ReadOptions = {},
): IO.IO<FileError | TooLargeError, Uint8Array<ArrayBuffer>> {
  const maxBytes = limitOf(options);
  return atPath("read", path, (action) => withinLimit(action, maxBytes, readWhole(action, maxBytes)));
}

/**
 * Reads a whole file as text: UTF-8, or what its byte order mark or `encoding` says. An invalid byte is a `DecodeError`
 * that names its place. Line ends are left as they are.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const text = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeBytes(`${dir}/old.txt`, new Uint8Array([0x63, 0x61, 0x66, 0xe9]));
 *   return yield* File.readText(`${dir}/old.txt`, { encoding: "windows-1252" });
 * }));
 * assertEquals(await text, Either.right("café"));
 * ```
 */
export function readText(
  path: Path,
  options: ReadTextOptions = {},
): IO.IO<FileError | TooLargeError | DecodeError, string> {
  return asText(readBytes(path, options), options, cannotRead(path));
}

/**
 * Reads a file as JSON, decoded as by {@link readText}. A `DecodeError` names the line, the column and the likely cause
 * of a syntax error, or each value that the schema refused.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const config = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/config.json`, '{ "port": 80 }');
 *   return yield* File.readJson(`${dir}/config.json`, { schema: z.object({ port: z.number() }) });
 * }));
 * assertEquals(await config, Either.right({ port: 80 }));
 * ```
 */
export function readJson<A = unknown>(
  path: Path,
  options: ReadJsonOptions<A> = {},
): IO.IO<FileError | TooLargeError | DecodeError, Given<A>> {
  return asJson(readText(path, options), options, cannotRead(path));
}
