// Reads a statement through DECLARE and FETCH.
//
// A read that is cancelled goes on by itself, so that the next one loses no row. Only closing stops it.
//
// Inside a transaction, each read has a savepoint, since stopping it would otherwise end the whole transaction.
//
// Outside, the cursor has a transaction of its own, and the server makes rows as they are asked for. If the session is
// lent out, that is committed first. The cursor is WITH HOLD, so the server then puts the rest of its rows aside.

import { pipe } from "../../../function/mod.ts";
import { PendingRead } from "../../_kit/mod.ts";
import * as IO from "../../mod.ts";
import { BATCH_SIZE, sizeOf } from "../_query/mod.ts";
import type { Cursor, Row } from "../driver.ts";
import type { SqlError } from "../error.ts";
import { closed } from "./failure.ts";
import type { Parameter, Result } from "./pg.ts";
import type { Session } from "./session.ts";
import type { Keep, Sessions, Waiter } from "./sessions.ts";

const FIRST_ROWS = 8;
const MOST_ROWS = 1_024;

/** What a cursor reads, and how. */
export interface Plan {
  readonly text: string;
  readonly values: readonly Parameter[];
  readonly rowsOf: (session: Session, result: Result) => Row[] | Promise<Row[]>;
  readonly onError: (thrown: unknown) => SqlError;
}

let cursors = 0;

abstract class ServerCursor implements Cursor {
  protected readonly name = `penstock_cursor_${++cursors}`;
  protected isDeclared = false;
  protected isClosed = false;
  protected isAtEnd = false;
  readonly #reads: PendingRead<Row[], SqlError>;
  #count = FIRST_ROWS;
  /** The session, while it runs a statement that closing should stop. */
  #waitingFor: Session | undefined;

  constructor(protected readonly plan: Plan) {
    this.#reads = new PendingRead(() => this.#next(), plan.onError);
  }

  async #next(): Promise<Row[]> {
    if (this.isAtEnd) return [];
    if (this.isClosed) throw closed();
    return await this.next();
  }

  /** Reads the next rows. */
  protected abstract next(): Promise<Row[]>;

  /** Frees what it holds. It waits for a read of its own, but not for other work, and never rejects. */
  protected abstract free(): Promise<unknown> | undefined;

  readonly read = (): IO.IO<SqlError, Row[]> => {
    let rows: Row[];
    return pipe(this.#reads.next((read) => rows = read), IO.map(() => rows));
  };

  readonly close = (): IO.IO<SqlError, void> =>
    IO.promise(async () => {
      if (this.isClosed) return;
      this.isClosed = true;
      await Promise.all([this.#waitingFor?.interrupt(), this.free()]);
    });

  protected async fetch(session: Session, hold: boolean): Promise<Row[]> {
    const { text, values, rowsOf } = this.plan;
    if (!this.isDeclared) {
      await this.stoppable(
        session,
        `DECLARE ${this.name} NO SCROLL CURSOR ${hold ? "WITH HOLD " : ""}FOR ${text}`,
        values,
      );
      this.isDeclared = true;
    }
    const result = await this.stoppable(session, `FETCH ${this.#count} FROM ${this.name}`);
    this.isAtEnd = result.rows.length < this.#count;
    const size = result.rows.reduce((sum, row) => sum + sizeOf(row), 1);
    this.#count = Math.min(MOST_ROWS, this.#count * 4, Math.ceil(this.#count * BATCH_SIZE / size));
    return await rowsOf(session, result);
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

/** A cursor in the transaction that a session has open. */
export class InnerCursor extends ServerCursor {
  #isReading = false;

  constructor(plan: Plan, private readonly session: Session) {
    super(plan);
  }

  protected next(): Promise<Row[]> {
    const { session } = this;
    return session.enqueue(async () => {
      this.#isReading = true;
      const existed = this.isDeclared;
      let isSaved = false;
      try {
        await session.send("SAVEPOINT penstock_read");
        isSaved = true;
        const rows = await this.fetch(session, false);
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

/** A cursor outside any transaction. */
export class OuterCursor extends ServerCursor {
  #held: { readonly session: Session; readonly keep: Keep } | undefined;
  #waiter: Waiter | undefined;
  #reading: Promise<unknown> | undefined;
  #isClaiming = false;
  #failure: { readonly thrown: unknown } | undefined;

  constructor(plan: Plan, private readonly sessions: Sessions) {
    super(plan);
  }

  protected next(): Promise<Row[]> {
    return this.#reading = this.#read();
  }

  async #read(): Promise<Row[]> {
    await (this.#held ? this.#claim() : this.#take());
    const { session, keep } = this.#held!;
    let isOver = true;
    try {
      return await session.enqueue(async () => {
        if (this.#failure) throw this.#failure.thrown;
        // On a session that is borrowed from another cursor, the rows are put aside at once.
        if (!this.isDeclared && keep.cursors === 1) {
          session.inTransaction = true;
          keep.settle = () => this.#settle(session, keep);
          await session.send("BEGIN");
        }
        const rows = await this.fetch(session, true);
        if (this.isAtEnd) {
          await session.send(this.#closing(session));
          this.isDeclared = session.inTransaction = false;
        }
        isOver = this.isAtEnd;
        return rows;
      });
    } finally {
      if (isOver) await this.#leave(false);
      else this.sessions.giveBack(session);
    }
  }

  protected async free(): Promise<void> {
    if (this.#waiter) {
      this.sessions.withdraw(this.#waiter);
      this.#waiter.reject(closed());
    }
    // A read that waits for the session finds the cursor closed, and frees it.
    if (this.#isClaiming) return;
    await this.#reading?.catch(() => {});
    if (!this.#held) return;
    const lent = this.sessions.claim(this.#held.session);
    const left = Promise.resolve(lent).then(() => this.#leave(true));
    if (!lent) await left;
  }

  #take(): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      const hold = (session: Session) => {
        this.#held = { session, keep: this.sessions.keep(session) };
        resolve();
      };
      this.sessions.take(this.#waiter = { resolve: hold, reject });
    });
  }

  async #claim(): Promise<void> {
    const lent = this.sessions.claim(this.#held!.session);
    this.#isClaiming = lent !== undefined;
    await lent;
    this.#isClaiming = false;
  }

  async #settle(session: Session, keep: Keep): Promise<void> {
    keep.settle = undefined;
    try {
      await session.enqueue(() => this.stoppable(session, "COMMIT"));
      session.inTransaction = false;
    } catch (thrown) {
      this.#failure = { thrown };
      this.isDeclared = false;
      await session.rollBack();
    }
  }

  /** The statement may have called a function that writes, so its transaction is committed. */
  #closing(session: Session): string {
    return `CLOSE ${this.name}${session.inTransaction ? "; COMMIT" : ""}`;
  }

  /** Gives the session up for good. */
  async #leave(isSound: boolean): Promise<void> {
    const { session, keep } = this.#held!;
    this.#held = undefined;
    if (session.inTransaction && !isSound) await session.rollBack();
    else if (this.isDeclared) await session.undo(this.#closing(session));
    session.inTransaction = false;
    keep.settle = undefined;
    keep.cursors--;
    this.sessions.giveBack(session);
  }
}
