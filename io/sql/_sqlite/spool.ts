import { DatabaseSync, type StatementSync } from "./_deps.ts";
import { prepareExact } from "./compiler.ts";
import type { Bound } from "./values.ts";

/** Batches of rows, first in and first out, in a temporary table. SQLite moves it to a file as it grows. */
export class Spool {
  readonly #db = new DatabaseSync(":memory:");
  readonly #insert: StatementSync;
  readonly #select: StatementSync;
  #written = 0;
  #read = 0;
  /** The number of the last row of each batch that is waiting. */
  readonly #ends: number[] = [];

  constructor(width: number) {
    const columns = Array.from({ length: width }, (_, index) => `c${index}`);
    this.#db.exec(`CREATE TEMP TABLE spool (${columns}); BEGIN`);
    this.#insert = this.#db.prepare(`INSERT INTO spool VALUES (${columns.map(() => "?")})`);
    this.#select = prepareExact(this.#db, "SELECT * FROM spool WHERE rowid > ? AND rowid <= ? ORDER BY rowid");
  }

  put(rows: readonly unknown[][]): void {
    for (const row of rows) this.#insert.run(...row as Bound);
    if (rows.length > 0) this.#ends.push(this.#written += rows.length);
  }

  take(): unknown[][] | undefined {
    const [end] = this.#ends;
    if (end === undefined) return undefined;
    const rows = this.#select.all(this.#read, end) as unknown as unknown[][];
    this.#read = this.#ends.shift()!;
    return rows;
  }

  close(): void {
    this.#db.close();
  }
}
