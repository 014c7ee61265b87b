/**
 * Lazy, pull-based sequences with typed failures. A stream follows the rules of IO, and releases its source however its
 * consumer stops.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const errors = pipe(
 *   Stream.fromReadable(() => new Blob(["ok\nERROR disk\nok\n"]).stream()),
 *   Stream.lines(),
 *   Stream.filter((line) => line.startsWith("ERROR")),
 *   Stream.collect,
 * );
 * assertEquals(await errors, Either.right(["ERROR disk"]));
 * ```
 */

export type { LineOptions } from "./_plan/mod.ts";
export { batch, type BatchOptions } from "./batch.ts";
export { bracket } from "./bracket.ts";
export { filterBytes, takeBytes } from "./bytes.ts";
export { concat, flatMap } from "./concat.ts";
export { collect, forEach, into, reduce } from "./consume.ts";
export { toAsyncIterable, toReadable } from "./convert.ts";
export { csv, type CsvOptions } from "./csv.ts";
export { jsonLines, type JsonLinesOptions } from "./json_lines.ts";
export { mapIO, type MapIOOptions } from "./map_io.ts";
export { merge } from "./merge.ts";
export { type Metrics, withMetrics } from "./metrics.ts";
export { drop, filter, map, retry, scan, take, takeWhile, tap, timeout } from "./operators.ts";
export { type Page, paginate } from "./paginate.ts";
export { provide } from "./provide.ts";
export { type Broadcast, broadcast, fromQueue } from "./queues.ts";
export { catchAll, catchTag, ensuring, mapError } from "./recover.ts";
export { discard, filterSink, mapSink, sink, tee } from "./sinks.ts";
export { empty, fromIO, fromIterable, fromReader, suspend } from "./sources.ts";
export type { AnyStream, Sink, Stream } from "./stream.ts";
export { decodeText, lines } from "./text.ts";
export { through } from "./through.ts";
export { toCsv, type ToCsvOptions } from "./to_csv.ts";
export { type ErrorOptions, fromReadable, fromWritable, type WritableOptions } from "./web.ts";
