import {
  applyConverting,
  declaredFields,
  FROM_TEXT,
  keysOf,
  type SchemaResult,
  undecodable,
  whyNotConverted,
} from "../../either/_decode/mod.ts";
import { checkCount, quote } from "../../either/_message/mod.ts";
import { type DecodeError, left, right, type Schema, type TooLargeError } from "../../either/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { MiB, type TextTaker } from "../_text/mod.ts";
import type { EnvOf, FailureOf } from "../mod.ts";
import { cannotRead, checkSeparator, CsvParser, type Header, HeaderSearch, type Row } from "./_csv/mod.ts";
import { decoding, type LineOptions, type Outlet } from "./_plan/mod.ts";
import { checkRecords, type Verdict, verdictOn } from "./_records.ts";
import type { Stream } from "./stream.ts";

/** How to read CSV. `maxLineBytes` is for a whole row. */
export interface CsvOptions<A = unknown, Column extends string = string, T = unknown> extends LineOptions {
  /**
   * Checks each record and gives it its type. A cell is converted as by `Either.decode` with `fromText`. If it has a JSON
   * Schema, as those of Zod and ArkType do, its fields match in any letter case, and its required ones find the header.
   */
  readonly schema?: Schema<A> | undefined;
  /**
   * The columns to read, in any letter case and order. The header is the first of the first 20 rows that has them all,
   * so a title above it is passed over. By default the header is the first row, and all of its columns are read.
   */
  readonly columns?: readonly Column[] | undefined;
  /** One character. By default it is that of a `sep=` line, or else the one of `,` `;` and tab that the header has. */
  readonly separator?: string | undefined;
  /**
   * Is told of each bad row, and the stream goes on past it. An IO or a promise that it returns is waited for, and a
   * failure of that IO ends the stream. By default the first bad row is a failure.
   */
  readonly onError?: ((error: DecodeError) => T) | undefined;
}

/** A row below the header. */
interface DataRow {
  readonly row: Row;
  readonly header: Header;
}

/**
 * Reads bytes of CSV as records, by the names in its header. They are decoded as by `lines`, and rows end at LF, CRLF or
 * CR. Rows that are blank, or only separators, are skipped.
 *
 * A bad row is a `DecodeError` whose issues have the `line` on which it starts, and the column's name as their `path`.
 * Too many or too few cells make a bad row too. A missing or repeated column, and a quote that is never closed, end the
 * stream even with `onError`.
 *
 * A cell keeps its spaces, but for those outside its quotes. A quote inside a cell with none, as in `5" pipe`, is text.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const bytes = Stream.fromIterable([new TextEncoder().encode('id;name\r\n7;"Lovelace; Ada"\r\n')]);
 * const people = pipe(bytes, Stream.csv({ schema: z.object({ id: z.int(), name: z.string() }) }));
 * assertEquals(await Stream.collect(people), Either.right([{ id: 7, name: "Lovelace; Ada" }]));
 * ```
 */
export function csv<const Column extends string = string, A = Record<Column, string>, T = unknown>(
  options: CsvOptions<A, Column, T> = {},
): <E, R>(
  self: Stream<E, Uint8Array, R>,
) => Stream<E | DecodeError | TooLargeError | FailureOf<Given<T>>, Given<A>, R & EnvOf<Given<T>>> {
  const { schema, columns, separator, maxLineBytes = 16 * MiB, onError } = options;
  checkSeparator(separator);
  checkCount("maxLineBytes", maxLineBytes);
  const fields = schema ? declaredFields(schema) : new Map();
  const split = decoding<DataRow>(
    options,
    cannotRead,
    (outlet) => rowsBelowHeader(new HeaderSearch(separator, columns, fields), separator, maxLineBytes, outlet),
  );

  function check({ row, header }: DataRow): Verdict | Promise<Verdict> {
    const { line } = row;
    const message = row.problem ?? header.misfit(row);
    if (message) return left(undecodable(() => `Cannot read line ${line} of the CSV`, message, [{ message, line }]));
    const record = header.recordOf(row);
    if (!schema) return right(record);
    const result = applyConverting(schema, record, FROM_TEXT);
    return verdictOn(
      result instanceof Promise ? result.then((settled) => explained(settled, record)) : explained(result, record),
      line,
      "CSV",
    );
  }
  return (self) => checkRecords<DataRow>(split(self), check, onError);
}

function rowsBelowHeader(
  search: HeaderSearch,
  separator: string | undefined,
  limit: number,
  outlet: Outlet<DataRow>,
): TextTaker {
  let header: Header | undefined;
  const parser: CsvParser = new CsvParser(separator, limit, (row) => {
    if (header) return void outlet.push({ row, header });
    const found = search.consider(row, parser);
    if (found?._tag === "Left") return found.left;
    header = found?.right;
  });
  return {
    get line() {
      return parser.line;
    },
    get column() {
      return parser.column;
    },
    take: (text, last) => parser.take(text, last) ?? (last && !header ? search.failureAtEnd() : undefined),
  };
}

/** A schema says that it wanted a number and got text, which in CSV is true of every cell. This adds why. */
function explained(result: SchemaResult, record: Record<string, string>): SchemaResult {
  if (!result.issues) return result;
  const issues = result.issues.map((issue) => {
    const path = keysOf(issue);
    const cell = path.length === 1 ? record[path[0]!] : undefined;
    const why = typeof cell === "string" && cell !== "" && whyNotConverted(cell, issue);
    return { path, message: why ? `${issue.message} (for ${quote(cell, 40)}, ${why})` : issue.message };
  });
  return { issues };
}
