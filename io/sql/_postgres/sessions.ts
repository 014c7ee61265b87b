// Hands out the clients of one pool, in order of asking.
//
// A stream keeps its client for as long as its cursor is open, and its consumer may need one too. So once the pool has
// none left, such a stream is told to give its client up. Otherwise as many streams as clients would wait for ever.

import { WaitList } from "../../../_internal/mod.ts";
import { now, startTimer } from "../../../function/_time/mod.ts";
import { closed, DriverError, driverError } from "./failure.ts";
import { type Client, isServerError, type Pool } from "./pg.ts";
import { Session } from "./session.ts";

const LONGEST_STALL_MS = 30_000;
/** How often a full pool is looked at. It has no event for its end. */
const WATCH_MS = 50;

export interface Waiter {
  readonly resolve: (session: Session) => void;
  readonly reject: (thrown: unknown) => void;
  /** Set while it waits. */
  leave?: (() => void) | undefined;
}

export class Sessions {
  readonly #waiters = new WaitList<Waiter>();
  readonly #held = new Set<Session>();
  /** How many clients the pool still owes us. */
  #asked = 0;
  /** For each stream that is between two reads, what makes it give its session back. */
  readonly #parked = new WaitList<() => Promise<void>>();
  #evicting = 0;
  /** How many failovers there have been, and for each client how many there had been when it was first seen. */
  #failovers = 0;
  readonly #firstSeen = new WeakMap<Client, number>();
  #stopWatching: (() => void) | undefined;

  constructor(private readonly pool: Pool) {
    // For good, since the clients stay in the pool. It has dropped the one in question already.
    pool.on("error", () => {});
  }

  /** Waits for a session. */
  take(waiter: Waiter): void {
    if (this.pool.ending) return waiter.reject(closed());
    waiter.leave = this.#waiters.join(waiter);
    if (this.#asked < this.#waiters.size) this.#ask(waiter);
    this.#relieve();
  }

  /** Stops waiting. A client that comes all the same is handed back. */
  withdraw(waiter: Waiter): void {
    waiter.leave?.();
    waiter.leave = undefined;
    if (this.#waiters.size > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  /** Takes a session back, which has no job and no transaction. */
  giveBack(session: Session): void {
    this.#held.delete(session);
    if (session.isDemoted) this.#failovers++;
    session.release();
  }

  /** Notes a stream that could give its session back, until the returned function is called. `evict` must not reject. */
  park(evict: () => Promise<void>): () => void {
    const leave = this.#parked.join(evict);
    this.#relieve();
    return leave;
  }

  /** Whether a statement has been under way for this long, and so may be waiting for what a stream holds. */
  hasStatementOlderThan(ms: number): boolean {
    const time = now();
    return [...this.#held].some(({ runningSince = time }) => time - runningSince >= ms);
  }

  /** If the pool is full, evicts as many streams as there are waiters. */
  #relieve(): void {
    if (this.#waiters.size === 0 || !this.#isExhausted()) return;
    if (!this.#stopWatching) this.#watch(now(), this.#jobsEnded());
    while (this.#parked.size > 0 && this.#evicting < this.#waiters.size) {
      this.#evicting++;
      this.#parked.shift()!().then(() => {
        this.#evicting--;
      });
    }
  }

  #isExhausted(): boolean {
    const { totalCount = Infinity, idleCount = 0, waitingCount = 1, options } = this.pool;
    return waitingCount > idleCount + (options?.max ?? 0) - totalCount;
  }

  /** The client goes to whoever is first by then. A failure is only for the one that it was asked for. */
  async #ask(waiter: Waiter): Promise<void> {
    this.#asked++;
    let session: Session | undefined;
    let isQueued = false;
    try {
      const connecting = this.pool.connect();
      isQueued = this.pool.waitingCount !== undefined && this.#isExhausted();
      const client: Client = await connecting;
      session = this.#sessionOn(client);
      // Other code may have released it inside a transaction. Before 8.21, `pg` does not tell.
      if (session && client.getTransactionStatus?.() !== "I") await session.reset();
    } catch (thrown) {
      if (session) this.giveBack(session);
      session = undefined;
      if (waiter.leave) this.#fail(waiter, notConnected(thrown, isQueued));
    }
    this.#asked--;
    const { first } = this.#waiters;
    if (session && first) {
      this.withdraw(first);
      first.resolve(session);
    } else if (session) this.giveBack(session);
    else if (first && this.#asked < this.#waiters.size) this.#ask(first);
  }

  /** Gives nothing for a client from before a failover, which is dropped. */
  #sessionOn(client: Client): Session | undefined {
    if (!this.#firstSeen.has(client)) this.#firstSeen.set(client, this.#failovers);
    if (this.#firstSeen.get(client) !== this.#failovers) return void client.release(true);
    const session = new Session(this.pool, client);
    this.#held.add(session);
    return session;
  }

  #fail(waiter: Waiter, thrown: unknown): void {
    this.withdraw(waiter);
    waiter.reject(thrown);
  }

  /** Fails the waiters if the pool has ended, or if transactions hold every client and have long run nothing. */
  #watch(since: number, jobsEnded: number): void {
    this.#stopWatching = startTimer(WATCH_MS, () => {
      const idle = [...this.#held].filter(({ isBusy }) => !isBusy);
      const isStill = idle.length >= (this.pool.totalCount ?? Infinity) && this.#jobsEnded() === jobsEnded;
      const why = this.pool.ending ? closed : isStill && now() - since >= LONGEST_STALL_MS ? stalled : undefined;
      if (why) return this.#waiters.drain((waiter) => this.#fail(waiter, why()));
      this.#watch(isStill ? since : now(), this.#jobsEnded());
      this.#relieve();
    });
  }

  #jobsEnded(): number {
    return [...this.#held].reduce((sum, { ended }) => sum + ended, 0);
  }
}

function notConnected(thrown: unknown, isQueued: boolean): unknown {
  if (isServerError(thrown) || thrown instanceof DriverError) return thrown;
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
