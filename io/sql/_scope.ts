// One connection serves all concurrent work, so each statement takes a lock, and a transaction holds that until it ends.
// The work inside it shares a lock of its own in the same way. It finds its transaction in the environment, which forks
// inherit. A connection that can reserve others needs no lock outside a transaction.

import { pipe } from "../../function/mod.ts";
import { askInScope, SCOPE } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import type { Connection, Env } from "./driver.ts";
import { SqlError } from "./error.ts";

const LONGEST_WAIT_MS = 30_000;

/** Those who share a lock: all users of a connection, or those inside one transaction. */
export class TransactionScope {
  ended = false;
  /** What frees the streams that were started in it, and are still open. */
  readonly streams = new Set<IO.IO<SqlError, void>>();
  /** The transaction that was begun in it last. */
  #inner: TransactionScope | undefined;
  readonly #lock = IO.semaphore(1);
  #present = 0;

  /**
   * `db` is the connection as the environment has it, and `own` the one that runs the statements. `outer` is the
   * transaction around this one, which may be of another connection.
   */
  constructor(readonly db: Connection, readonly own: Connection, readonly outer?: TransactionScope) {
    const around = transactionIn(outer, db);
    if (around) around.#inner = this;
  }

  /** Whether it is that of all users of the connection. */
  get isOutermost(): boolean {
    return outermostScopes.get(this.db) === this;
  }

  get isSideBySide(): boolean {
    return this.db.reserve !== undefined && this.isOutermost;
  }

  /** Whether the lock is free. */
  get isFree(): boolean {
    return this.#present === 0;
  }

  /** Runs `work` under the lock. With `patient`, it waits as long as that takes. */
  withLock<E, A, R>(work: () => IO.IO<E, A, R>, patient = false): IO.IO<E | SqlError, A, R> {
    if (this.isSideBySide) return IO.suspend(work);
    return IO.suspend(() => {
      let begun = false;
      const locked = this.#lock(IO.suspend(() => {
        begun = true;
        return work();
      }));
      // What a `suspend` gives starts with no pause, so the count is sure to be taken back.
      const ahead = this.#present++;
      const bounded = ahead === 0 || patient ? locked : IO.race([locked, this.#giveUp(() => begun)]);
      return pipe(bounded, IO.onExit(() => this.#present--));
    }) as IO.IO<E, A, R>;
  }

  /** Runs `last` under the lock, and lets nothing run in the scope after that. */
  end(last: () => IO.IO<SqlError, void>): IO.IO<SqlError, void> {
    return this.withLock(() => {
      this.ended = true;
      if (this.streams.size === 0) return last();
      // What becomes of the transaction does not hang on them.
      return pipe(IO.forEach([...this.streams], IO.either), IO.flatMap(last));
    }, true);
  }

  #giveUp(hasBegun: () => boolean): IO.IO<SqlError, never> {
    return pipe(
      IO.sleep(LONGEST_WAIT_MS),
      IO.flatMap(() => {
        if (hasBegun()) return IO.never;
        // On a server, one statement may well take that long.
        const isStatement = this.own !== this.db && (this.#inner?.ended ?? true);
        return isStatement ? this.#giveUp(hasBegun) : IO.fail(held());
      }),
    );
  }
}

const outermostScopes = /* @__PURE__ */ new WeakMap<Connection, TransactionScope>();

/** What statements find in the environment. */
export type ScopedEnv = Partial<Env> & { readonly [SCOPE]?: TransactionScope };

export const scopedEnv: IO.IO<never, ScopedEnv> = askInScope;

/** The connection in an environment. */
export function connectionOf({ db }: ScopedEnv): Connection {
  if (!db) throw new TypeError("Cannot run the statement: the environment has no db. See Sql.withConnection");
  return db;
}

/** The scope of the work that has this environment. */
export function scopeOf(env: ScopedEnv, db: Connection = connectionOf(env)): TransactionScope {
  return transactionIn(env[SCOPE], db) ?? outermostScopes.get(db) ??
    outermostScopes.set(db, new TransactionScope(db, db)).get(db)!;
}

function transactionIn(found: TransactionScope | undefined, db: Connection): TransactionScope | undefined {
  while (found && (found.db !== db || found.ended)) found = found.outer;
  return found;
}

/** Runs `work` under the caller's lock on a connection: the one given, or else that of the environment. */
export function withScopeLock<E, A, R>(
  work: (scope: TransactionScope, inside: TransactionScope | undefined) => IO.IO<E, A, R>,
  given?: Connection,
): IO.IO<E | SqlError, A, R> {
  const step: IO.IO<E | SqlError, A, R> = pipe(
    scopedEnv,
    IO.flatMap((env) => {
      const scope = scopeOf(env, given);
      return scope.withLock(() => scope.ended ? step : work(scope, env[SCOPE]));
    }),
  );
  return step;
}

function held(): SqlError {
  const why = `a transaction has held the connection for ${LONGEST_WAIT_MS / 1000} s`;
  const advice = "If this statement belongs to it, run it with yield*, and not with await";
  return new SqlError(`Cannot run the statement: ${why}. ${advice}`, { reason: "Busy" });
}
