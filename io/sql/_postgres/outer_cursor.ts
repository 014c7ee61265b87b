// A cursor outside any of the user's transactions. It has one of its own, in which the server makes rows as they are asked
// for. If other work may be waiting for its connection, it reads the rest into a spool, and gives the connection up.

import { startTimer } from "../../../function/_time/mod.ts";
import { Spool } from "../_sqlite/mod.ts";
import type { Row } from "../driver.ts";
import { type CursorQuery, ServerCursor } from "./cursor.ts";
import { closed } from "./failure.ts";
import type { Result } from "./pg.ts";
import type { Session } from "./session.ts";
import type { Sessions, Waiter } from "./sessions.ts";

/** A statement that takes this long may be in a pooler's queue behind us, or waiting for a lock of ours. */
const BLOCKED_MS = 1_000;

/** The time between two reads is the consumer's, which may be slow. */
const BEGIN = "BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0";

export class OuterCursor extends ServerCursor {
  #waiter: Waiter | undefined;
  #session: Session | undefined;
  /** Ends the time between two reads, in which it may be evicted. */
  #unpark: (() => void) | undefined;
  /** The latest read, or the filling of the spool. It never rejects. */
  #work: Promise<unknown> | undefined;
  #spool: Spool | undefined;
  /** What ended the filling of the spool. It comes after the rows that are there. */
  #failure: { readonly thrown: unknown } | undefined;

  constructor(query: CursorQuery, private readonly sessions: Sessions) {
    super(query);
  }

  protected next(): Promise<Row[]> {
    this.#unpark?.();
    const read = this.#read(this.#work);
    this.#work = read.catch(() => {});
    return read;
  }

  protected async free(): Promise<void> {
    this.#unpark?.();
    if (this.#waiter) this.sessions.withdraw(this.#waiter);
    this.#waiter?.reject(closed());
    await this.#work;
    // The statement may have called a function that writes, so its transaction is committed.
    await this.#session?.undo("COMMIT");
    this.#leave();
    this.#spool?.close();
  }

  async #read(before: Promise<unknown> | undefined): Promise<Row[]> {
    if (before) await before;
    else this.#session = await new Promise((resolve, reject) => this.sessions.take(this.#waiter = { resolve, reject }));
    const result = this.#session ? await this.#fetchFrom(this.#session) : this.#takeSpooled();
    if (this.#session && !this.isClosed) this.#park();
    return result ? this.query.decoder.decode(result) : [];
  }

  /** Fetches the next rows, and gives the session back after the last of them or a failure. */
  async #fetchFrom(session: Session): Promise<Result> {
    try {
      return await session.enqueue(async () => {
        const isFirst = !session.inTransaction;
        session.inTransaction = true;
        if (isFirst) await this.stoppable(session, BEGIN);
        const result = await this.fetch(session);
        if (this.isAtEnd) await session.send("COMMIT");
        return result;
      });
    } catch (thrown) {
      await session.rollBack();
      this.#leave();
      throw thrown;
    } finally {
      if (this.isAtEnd) this.#leave();
    }
  }

  #leave(): void {
    if (this.#session) this.sessions.giveBack(this.#session);
    this.#session = undefined;
  }

  #park(): void {
    let stopTimer: () => void;
    let leave: (() => void) | undefined = undefined;
    const evict = async () => {
      this.#unpark!();
      this.#work = this.#spoolTheRest();
      await this.#work;
    };
    const watch = () => {
      stopTimer = startTimer(BLOCKED_MS, () => this.sessions.hasStatementOlderThan(BLOCKED_MS / 2) ? evict() : watch());
    };
    this.#unpark = () => {
      stopTimer();
      leave?.();
    };
    watch();
    leave = this.sessions.park(evict);
  }

  async #spoolTheRest(): Promise<void> {
    try {
      this.#spool = new Spool(1);
      while (this.#session) {
        const { fields, rows } = await this.#fetchFrom(this.#session);
        this.#spool.put([[JSON.stringify({ fields, rows })]]);
      }
    } catch (thrown) {
      this.#failure = { thrown };
      await this.#session?.rollBack();
      this.#leave();
    }
  }

  #takeSpooled(): Result | undefined {
    const batch = this.#spool?.take();
    if (!batch && this.#failure) throw this.#failure.thrown;
    return batch && JSON.parse(batch[0]![0] as string);
  }
}
