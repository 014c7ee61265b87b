// Reads a statement through DECLARE and FETCH. A cursor never outlives its transaction, since behind a pooler the next
// one may be on another server session.
//
// A read that is cancelled goes on by itself, so that the next one loses no row. Only closing stops it.

import { PendingRead } from "../../_kit/mod.ts";
import * as IO from "../../mod.ts";
import { BATCH_SIZE, sizeOf } from "../_query/mod.ts";
import type { Cursor, Row } from "../driver.ts";
import type { SqlError } from "../error.ts";
import { closed } from "./failure.ts";
import type { Parameter, Result } from "./pg.ts";
import type { RowDecoder } from "./rows.ts";
import type { Session } from "./session.ts";

const FIRST_ROWS = 8;
const MOST_ROWS = 1_024;

/** What a cursor reads, and how. */
export interface CursorQuery {
  readonly text: string;
  readonly values: readonly Parameter[];
  readonly decoder: RowDecoder;
  /** `offset` is how many characters were sent before the text. */
  readonly onError: (thrown: unknown, offset: number) => SqlError;
}

let cursors = 0;

export abstract class ServerCursor implements Cursor {
  protected readonly name = `penstock_rows_${++cursors}`;
  protected isDeclared = false;
  protected isClosed = false;
  /** Whether the server has given its last row. */
  protected isAtEnd = false;
  readonly #declaration = `DECLARE ${this.name} NO SCROLL CURSOR FOR `;
  readonly #reads: PendingRead<Row[], SqlError>;
  #count = FIRST_ROWS;
  /** The session, while it runs a statement that closing should stop. */
  #waitingFor: Session | undefined;

  constructor(protected readonly query: CursorQuery) {
    this.#reads = new PendingRead(
      () => this.isClosed ? Promise.reject(closed()) : this.next(),
      (thrown) => query.onError(thrown, this.#declaration.length),
    );
  }

  /** Reads the next rows. */
  protected abstract next(): Promise<Row[]>;

  /** Frees what it holds. It waits for a read of its own, but not for other work, and never rejects. */
  protected abstract free(): Promise<unknown> | undefined;

  readonly read = (): IO.IO<SqlError, Row[]> => this.#reads.next((rows) => rows);

  readonly close = (): IO.IO<SqlError, void> =>
    IO.promise(async () => {
      if (this.isClosed) return;
      this.isClosed = true;
      await Promise.all([this.#waitingFor?.interrupt(), this.free()]);
    });

  /** Gives the next rows as the server sends them, ready for `decoder.decode`. */
  protected async fetch(session: Session): Promise<Result> {
    const { text, values, decoder } = this.query;
    if (!this.isDeclared) await this.stoppable(session, this.#declaration + text, values);
    this.isDeclared = true;
    const result = await this.stoppable(session, `FETCH ${this.#count} FROM ${this.name}`);
    this.isAtEnd = result.rows.length < this.#count;
    const size = result.rows.reduce((sum, row) => sum + sizeOf(row), 1);
    this.#count = Math.min(MOST_ROWS, this.#count * 4, Math.ceil(this.#count * BATCH_SIZE / size));
    await decoder.learnTypes(session, result);
    return result;
  }

  protected async stoppable(session: Session, text: string, values?: readonly Parameter[]): Promise<Result> {
    if (this.isClosed) throw closed();
    this.#waitingFor = session;
    try {
      return await session.send(text, values);
    } finally {
      this.#waitingFor = undefined;
    }
  }
}

/** A cursor in the transaction that a session has open. Each read has a savepoint, or stopping it would end that. */
export class InnerCursor extends ServerCursor {
  #isReading = false;

  constructor(query: CursorQuery, private readonly session: Session) {
    super(query);
  }

  protected next(): Promise<Row[]> {
    const { session } = this;
    if (this.isAtEnd) return Promise.resolve([]);
    return session.enqueue(async () => {
      this.#isReading = true;
      const existed = this.isDeclared;
      let isSaved = false;
      try {
        await session.send("SAVEPOINT penstock_read");
        isSaved = true;
        const rows = this.query.decoder.decode(await this.fetch(session));
        await session.send(`${this.isAtEnd ? `CLOSE ${this.name}; ` : ""}RELEASE penstock_read`);
        this.isDeclared = !this.isAtEnd;
        return rows;
      } catch (thrown) {
        if (isSaved) await session.undo("ROLLBACK TO penstock_read; RELEASE penstock_read");
        this.isDeclared = existed;
        throw thrown;
      } finally {
        this.#isReading = false;
      }
    });
  }

  protected free(): Promise<unknown> | undefined {
    const { session } = this;
    const isOthers = session.isBusy && !this.#isReading;
    // It fails only in a transaction that has failed already, and the cursor ends with that.
    const freed = session.enqueue(async () =>
      this.isDeclared && await session.send(`CLOSE ${this.name}`).catch(() => {})
    );
    return isOthers ? undefined : freed;
  }
}
