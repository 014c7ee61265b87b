// Finds the header of a CSV file, and its separator.

import { repeatedIn } from "../../../_internal/mod.ts";
import type { DeclaredField } from "../../../either/_decode/mod.ts";
import { quote } from "../../../either/_message/mod.ts";
import { type DecodeError, type Either, left, right } from "../../../either/mod.ts";
import { brokenAt, type CsvParser, type Row } from "./parser.ts";

/** How far down the header may be, if its columns are known. */
const MOST_ROWS = 20;
const SEPARATOR_LINE = /^sep=([^"])\1*$/i;

/** Turns the rows below a header into records. */
export class Header {
  /** A record is copied from this one, so that all have one shape, and `__proto__` is a name like any other. */
  readonly #template: Record<string, string>;

  /** `indexes` has the cell of each name. No value may stand in the cells from `unnamedFrom` on. */
  constructor(
    private readonly row: Row,
    private readonly names: readonly string[],
    private readonly indexes: readonly number[],
    private readonly unnamedFrom: number,
  ) {
    this.#template = Object.fromEntries(names.map((name) => [name, ""]));
  }

  /** Says why a row does not fit, if it does not. */
  misfit({ cells }: Row): string | undefined {
    const { length } = this.row.cells;
    if (
      cells.length === length && (this.unnamedFrom === length || cells.slice(this.unnamedFrom).join("").trim() === "")
    ) return undefined;
    const what = cells.length === length
      ? `it has a value in a column to which the header on line ${this.row.line} gives no name`
      : `it has ${cells.length} ${
        cells.length === 1 ? "cell" : "cells"
      }, but the header on line ${this.row.line} has ${length}`;
    if (this.unnamedFrom === 1 && cells.length > 1) return `${what}. If that line is a title, pass { columns }`;
    return cells.length > length ? `${what}. A value that holds the separator needs quotes` : what;
  }

  recordOf({ cells }: Row): Record<string, string> {
    const { names, indexes } = this;
    const record = { ...this.#template };
    for (let column = 0; column < names.length; column++) record[names[column]!] = cells[indexes[column]!]!;
    return record;
  }
}

/** Looks at the first rows of one run, until one of them is the header. */
export class HeaderSearch {
  #rows = 0;
  /** The row that had the most of the columns, and why it is not the header. */
  #closest: { readonly found: number; readonly error: DecodeError } | undefined;

  /** The columns by which the header is known. */
  readonly #required: readonly string[];

  /** `fields` are those that the schema declares, if it can say. They count where there are no `columns`. */
  constructor(
    private separator: string | undefined,
    private readonly columns: readonly string[] | undefined,
    private readonly fields: ReadonlyMap<string, DeclaredField>,
  ) {
    const needed = [...fields].filter(([, { isRequired, hasDefault, kinds }]) =>
      isRequired && !hasDefault && kinds.length > 0
    );
    this.#required = columns ?? needed.map(([name]) => name);
  }

  /** Gives the header, or why there can be none, or `undefined` to go on. It tells the parser the separator. */
  consider(row: Row, parser: CsvParser): Either<DecodeError, Header> | undefined {
    const seen = this.separator === undefined ? [...parser.separatorsSeen] : [this.separator];
    const declared = this.#rows++ === 0 ? SEPARATOR_LINE.exec(row.cells.join(seen[0]))?.[1] : undefined;
    if (declared) return void parser.setSeparator(this.separator ??= declared);

    const names = row.cells.map((cell) => cell.trim());
    const missing = this.#required.filter((column) => indexesOf(column, names).length === 0);
    const doubt = seen.length > 1
      ? `it has ${seen.map((each) => quote(each)).join(" and ")}. Say which is the separator, with { separator }`
      : row.problem;
    const refuse = (why: string) => brokenAt(row.line, `the header on line ${row.line} cannot be read: ${why}`);

    if (missing.length > 0) {
      const found = this.#required.length - missing.length;
      if (!this.#closest || found > this.#closest.found) {
        const why = `no header has the ${missing.length > 1 ? "columns" : "column"} ${
          listed(missing)
        }. Line ${row.line} has ${listed(names)}`;
        this.#closest = { found, error: doubt && found > 0 ? refuse(doubt) : brokenAt(row.line, why) };
      }
      return this.#rows < MOST_ROWS ? undefined : left(this.#closest.error);
    }
    if (doubt) return left(refuse(doubt));

    parser.setSeparator(seen[0] ?? ",");
    for (const field of this.columns ? [] : this.fields.keys()) {
      for (const index of indexesOf(field, names)) if (!this.fields.has(names[index]!)) names[index] = field;
    }
    // A spreadsheet may save empty columns to the right of the table.
    const wanted = this.columns ?? names.slice(0, names.findLastIndex((name) => name !== "") + 1);
    const repeated = this.columns ? wanted.find((column) => indexesOf(column, names).length > 1) : repeatedIn(wanted);
    if (repeated !== undefined) return left(refuse(`two of its columns are named ${quote(repeated)}`));
    const indexes = wanted.map((column, index) => this.columns ? indexesOf(column, names)[0]! : index);
    return right(new Header(row, wanted, indexes, this.columns ? names.length : wanted.length));
  }

  /** The failure for text that has ended with no header, if that is one. */
  failureAtEnd(): DecodeError | undefined {
    if (this.#required.length === 0) return undefined;
    return this.#closest?.error ?? brokenAt(1, `it is empty, and has no header with ${listed(this.#required)}`);
  }
}

/** Where a column stands: as it is written, or else in any letter case. */
function indexesOf(column: string, names: readonly string[]): number[] {
  const fold = (name: string) => name.trim().normalize().toLowerCase();
  const isExact = names.includes(column);
  return [...names.keys()].filter((index) => isExact ? names[index] === column : fold(names[index]!) === fold(column));
}

function listed(names: readonly string[]): string {
  return names.slice(0, 10).map((name) => quote(name, 40)).join(", ") + (names.length > 10 ? " and more" : "");
}
