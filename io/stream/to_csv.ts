import { DECIMAL, undecodable } from "../../either/_decode/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import { type DecodeError, type Either, left, right } from "../../either/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { checkSeparator } from "./_csv/mod.ts";
import { checkRecords } from "./_records.ts";
import { concat } from "./concat.ts";
import { empty, fromIterable, suspend } from "./sources.ts";
import type { Stream } from "./stream.ts";

/** How to write CSV. */
export interface ToCsvOptions<Column extends string = string> {
  /** The fields to write, in order. By default they are those of the first record, and a later one may have no others. */
  readonly columns?: readonly Column[] | undefined;
  /** One character. The default is `","`. */
  readonly separator?: string | undefined;
  /** Whether to start with a byte order mark, by which Excel knows UTF-8. The default is `false`. */
  readonly bom?: boolean | undefined;
  /** Whether text that a spreadsheet would run is written as it is. By default it gets a leading `'`. */
  readonly formulas?: boolean | undefined;
}

/**
 * Refuses records that lack a column, which would be written as empty.
 *
 * @internal
 */
export type Having<A, Column> = string extends Column ? unknown
  : [Column] extends [A extends unknown ? keyof A : never] ? unknown
  : { "the records have no field": Exclude<Column, keyof A> };

const FORMULA = /^[=+\-@\t\r]/;
/** What a reader could take for a separator, a line end or padding. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/**
 * Writes records as rows of CSV, each ended by CRLF. The header comes first, and with `columns` even if no row follows.
 * `null` and `undefined` are empty cells, a Date is ISO text, and any other object is a `DecodeError`.
 *
 * Text that starts with `=`, `+`, `-`, `@`, a tab or CR, and is no plain number, gets a leading `'`: see `formulas`.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = pipe(Stream.fromIterable([{ id: 7, name: "Lovelace, Ada" }]), Stream.toCsv({ columns: ["id", "name"] }));
 * assertEquals(await Stream.collect(rows), Either.right(["id,name\r\n", '7,"Lovelace, Ada"\r\n']));
 * ```
 */
export function toCsv<const Column extends string = never>(
  options: ToCsvOptions<Column> = {},
): <E, A extends object, R>(
  self: Stream<E, A, R> & Having<NoInfer<A>, Given<Column>>,
) => Stream<E | DecodeError, string, R> {
  const { separator = ",", bom = false, formulas = false } = options;
  checkSeparator(separator);

  function rowOf(texts: readonly string[]): string {
    const cells = texts.map((text) => {
      const safe = !formulas && FORMULA.test(text) && !DECIMAL.test(text) ? `'${text}` : text;
      return NEEDS_QUOTES.test(safe) || safe.includes(separator) ? `"${safe.replaceAll('"', '""')}"` : safe;
    });
    // A reader would skip a row of empty cells as blank.
    if (texts.every((text) => text === "")) cells[0] = '""';
    return `${cells.join(separator)}\r\n`;
  }
  const headerOf = (columns: readonly string[]) => `${bom ? "\uFEFF" : ""}${rowOf(columns)}`;

  return (self) =>
    suspend(() => {
      let first: string[] | undefined;
      const rows = checkRecords<object>(self, (record, number) => {
        const columns = options.columns ?? (first ??= Object.keys(record));
        if (record instanceof Map) throw new TypeError("Cannot write a Map as CSV. Give Object.fromEntries(map)");
        const texts = textsOf(record as Record<string, unknown>, columns, number, first !== undefined);
        if (texts._tag === "Left") return texts;
        return right((first && number === 1 ? headerOf(first) : "") + rowOf(texts.right));
      });
      return concat(options.columns ? fromIterable([headerOf(options.columns)]) : empty, rows);
    }) as Stream<never, string>;
}

/** With `isWhole`, the record may have no field but the columns. */
function textsOf(
  record: Record<string, unknown>,
  columns: readonly string[],
  number: number,
  isWhole: boolean,
): Either<DecodeError, string[]> {
  function refuse(name: string, why: string): Either<DecodeError, never> {
    const action = () => ({ own: `Cannot write record ${number} as CSV` });
    return left(undecodable(action, `its field ${quote(name)} ${why}`, [{ message: `it ${why}`, path: [name] }]));
  }
  const extra = isWhole
    ? Object.keys(record).find((name, index) => name !== columns[index] && !columns.includes(name))
    : undefined;
  if (extra !== undefined) return refuse(extra, "is not in the first record. Pass { columns }");

  const texts: string[] = [];
  for (const name of columns) {
    const value = record[name] ?? "";
    if (value instanceof Date && !Number.isNaN(value.getTime())) texts.push(value.toISOString());
    else if (Object(value) !== value && typeof value !== "symbol") texts.push(String(value));
    else return refuse(name, "is no text, number, boolean or valid Date. Convert it first, as with JSON.stringify");
  }
  return right(texts);
}
