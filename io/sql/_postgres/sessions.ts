// Hands out the clients of one pool, in order of asking.
//
// A stream keeps its client for as long as its cursor is open, and its consumer may need one too. So once the pool has
// none left, such a client is lent out between two reads. Otherwise as many streams as clients would wait for ever.

import { startTimer } from "../../../function/_time/mod.ts";
import { closed, DriverError, driverError } from "./failure.ts";
import { type Client, isServerError, type Pool } from "./pg.ts";
import { Session } from "./session.ts";

const LONGEST_STALL_MS = 30_000;

export interface Waiter {
  readonly resolve: (session: Session) => void;
  readonly reject: (thrown: unknown) => void;
}

/** What keeps a session from going back to the pool. */
export interface Keep {
  cursors: number;
  /** Ends the transaction that the only cursor is read in, before another may use the session. It never rejects. */
  settle: (() => Promise<void>) | undefined;
  /** The cursors that wait for it. */
  readonly claims: (() => void)[];
}

export class Sessions {
  readonly #pool: Pool;
  readonly #waiters: Waiter[] = [];
  readonly #held: Session[] = [];
  /** How many clients the pool still owes us. */
  #asked = 0;
  readonly #kept = new Map<Session, Keep>();
  /** Those that are kept, and that nobody is using. */
  readonly #parked = new Set<Session>();
  #settling = 0;
  #stopWatching: (() => void) | undefined;

  constructor(pool: Pool) {
    this.#pool = pool;
    // For good, since the clients stay in the pool. It has dropped the one in question already.
    pool.on("error", () => {});
  }

  /** Waits for a session. */
  take(waiter: Waiter): void {
    if (this.#pool.ending) return waiter.reject(closed());
    this.#waiters.push(waiter);
    this.#supply();
  }

  /** Stops waiting. A client that comes all the same is handed back. */
  withdraw(waiter: Waiter): void {
    remove(this.#waiters, waiter);
    if (this.#waiters.length > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  /** Takes a session back, which has no job and no transaction but a cursor's. */
  giveBack(session: Session): void {
    const keep = this.#kept.get(session);
    if (keep?.claims.length) return keep.claims.shift()!();
    if (keep?.cursors) {
      this.#parked.add(session);
      return this.#supply();
    }
    this.#kept.delete(session);
    remove(this.#held, session);
    session.release();
  }

  /** Keeps a session for a cursor, until the count is taken back. */
  keep(session: Session): Keep {
    const keep = this.#kept.get(session) ?? { cursors: 0, settle: undefined, claims: [] };
    this.#kept.set(session, keep);
    keep.cursors++;
    return keep;
  }

  /** Takes a kept session. It gives a promise if that is lent out. */
  claim(session: Session): Promise<void> | undefined {
    if (this.#parked.delete(session)) return undefined;
    return new Promise((resolve) => this.#kept.get(session)!.claims.push(resolve));
  }

  #supply(): void {
    while (this.#asked < this.#waiters.length) this.#ask(this.#waiters[this.#asked]!);
    if (this.#waiters.length === 0 || !this.#isExhausted()) return;
    this.#watch();
    for (const session of this.#parked) {
      if (this.#waiters.length <= this.#settling) return;
      if (!session.lost) this.#lend(session);
    }
  }

  #isExhausted(): boolean {
    const { totalCount = Infinity, idleCount = 0, waitingCount = 1, options } = this.#pool;
    return waitingCount > idleCount + (options?.max ?? 0) - totalCount;
  }

  /** The client goes to whoever is first by then. A failure is only for the one that it was asked for. */
  async #ask(waiter: Waiter): Promise<void> {
    this.#asked++;
    let client: Client;
    let isQueued = false;
    try {
      const connecting = this.#pool.connect();
      isQueued = this.#pool.waitingCount !== undefined && this.#isExhausted();
      client = await connecting;
    } catch (thrown) {
      this.#asked--;
      if (this.#waiters.includes(waiter)) {
        this.withdraw(waiter);
        waiter.reject(notConnected(thrown, isQueued));
      }
      return queueMicrotask(() => this.#supply());
    }
    this.#asked--;
    // Other code may have released it inside a transaction, which would swallow our statements.
    if ((client.getTransactionStatus?.() ?? "I") !== "I") {
      client.release(true);
      return this.#supply();
    }
    const session = new Session(this.#pool, client);
    this.#held.push(session);
    this.#grant(session);
  }

  async #lend(session: Session): Promise<void> {
    this.#parked.delete(session);
    const keep = this.#kept.get(session)!;
    this.#settling++;
    await keep.settle?.();
    this.#settling--;
    if (session.lost) this.giveBack(session);
    else this.#grant(session);
  }

  #grant(session: Session): void {
    const waiter = this.#next();
    if (waiter) waiter.resolve(session);
    else this.giveBack(session);
  }

  #next(): Waiter | undefined {
    const waiter = this.#waiters[0];
    if (waiter) this.withdraw(waiter);
    return waiter;
  }

  /** If transactions hold every client and run nothing, they may well be waiting for one of the waiters. */
  #watch(): void {
    if (this.#stopWatching) return;
    const before = new Map(this.#held.map((session) => [session, session.ended]));
    this.#stopWatching = startTimer(LONGEST_STALL_MS, () => {
      this.#stopWatching = undefined;
      const idle = this.#held.filter((session) => !session.isBusy && session.ended === before.get(session));
      if (idle.length < (this.#pool.totalCount ?? Infinity)) return this.#watch();
      for (let waiter; (waiter = this.#next());) waiter.reject(stalled());
    });
  }
}

/** Tells whether it was there. */
function remove<A>(items: A[], item: A): boolean {
  const index = items.indexOf(item);
  if (index === 0) items.shift();
  else if (index > 0) items.splice(index, 1);
  return index >= 0;
}

function notConnected(thrown: unknown, isQueued: boolean): unknown {
  if (isServerError(thrown)) return thrown;
  const { code, name } = thrown as { code?: string; name?: string };
  if (name === "NotCapable" || name === "TypeError") return driverError("cannot connect", thrown, "Other");
  return isQueued && code === undefined
    ? driverError("no connection of the pool came free", thrown, "Busy")
    : driverError("cannot connect", thrown, "Closed");
}

function stalled(): DriverError {
  const why = `transactions have held all connections of the pool for ${LONGEST_STALL_MS / 1000} s, and run nothing`;
  return new DriverError(`${why}. If this statement belongs to one, run it with yield*, and not with await`, "Busy");
}
