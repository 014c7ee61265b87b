// Reads a SELECT a few rows at a time. Everything here throws.
//
// A statement that is under way would see what its connection writes meanwhile, even what is never committed, and may
// then give a row twice. So before such a write, `spill` moves the rows that are left to a spool.

import { BATCH_SIZE, checkNames, narrowed, rowOf, sizeOf } from "../_query/mod.ts";
import type { Row } from "../driver.ts";
import type { DatabaseSync } from "./_deps.ts";
import { namesOf, prepareExact } from "./compiler.ts";
import { closed } from "./failure.ts";
import { Spool } from "./spool.ts";
import { withoutEnding } from "./text.ts";
import type { Bound } from "./values.ts";

/** In one step, during which nothing else can run. */
const MOST_ROWS = 128;

export class RowReader {
  readonly #names: readonly string[];
  /** Throws what ended the rows early, if that happens again. */
  readonly #repeatFailure: () => void;
  #rows: Iterator<unknown[]> | undefined;
  #ahead: unknown[] | undefined;
  #count = 0;
  #spool: Spool | undefined;
  #failure: { readonly thrown: unknown } | undefined;

  constructor(db: DatabaseSync, source: string, bound: Bound) {
    const all = `SELECT * FROM (${withoutEnding(source)}) LIMIT`;
    const width = namesOf(prepareExact(db, source)).length;
    // `iterate` takes an error for the end, so a last row of our own marks the true one. The LIMIT keeps the order.
    const marked = prepareExact(db, `SELECT *, 0 FROM (${all} -1) UNION ALL SELECT ${"NULL, ".repeat(width)} 1`);
    this.#repeatFailure = () => prepareExact(db, `${all} 1 OFFSET ${this.#count}`).get(...bound);
    this.#rows = marked.iterate(...bound) as unknown as Iterator<unknown[]>;
    try {
      this.#advance();
      // Only now is the schema sure to be the current one.
      this.#names = namesOf(prepareExact(db, source));
      checkNames(this.#names);
    } catch (thrown) {
      this.close();
      throw thrown;
    }
  }

  /** Whether its statement is still under way. */
  get isLive(): boolean {
    return this.#rows !== undefined;
  }

  /** Gives no rows at the end. A failure comes after the rows before it. */
  read(most: number): Row[] {
    const rows = this.#spool?.take() ?? this.#step(Math.min(most, MOST_ROWS));
    if (rows.length === 0 && this.#failure) throw this.#failure.thrown;
    return rows.map((row) => rowOf(this.#names, row, narrowed));
  }

  /** Moves some rows to the spool. What goes wrong is kept for `read`. */
  spill(): void {
    try {
      (this.#spool ??= new Spool(this.#names.length)).put(this.#step(MOST_ROWS));
    } catch (thrown) {
      this.#stop({ thrown });
    }
  }

  close(): void {
    this.#stop({ thrown: closed() });
    this.#spool?.close();
    this.#spool = undefined;
  }

  #step(most: number): unknown[][] {
    const rows = [];
    try {
      for (let size = 0; this.#ahead && rows.length < most && size < BATCH_SIZE; this.#advance()) {
        rows.push(this.#ahead);
        size += sizeOf(this.#ahead);
      }
    } catch (thrown) {
      this.#stop({ thrown });
    }
    return rows;
  }

  #advance(): void {
    const { done, value } = this.#rows!.next();
    if (done) {
      this.#repeatFailure();
      // At the start, it was a lock that is free by now, or a schema that had changed.
      const cause = this.#count === 0 ? { errcode: 5 } : {};
      throw Object.assign(new Error(`SQLite failed at row ${this.#count + 1}, and Deno does not tell why`), cause);
    }
    if (value.pop() === 1n) return this.#stop(undefined);
    this.#ahead = value;
    this.#count++;
  }

  #stop(failure: { readonly thrown: unknown } | undefined): void {
    this.#rows?.return?.();
    this.#rows = this.#ahead = undefined;
    this.#failure = failure;
  }
}
