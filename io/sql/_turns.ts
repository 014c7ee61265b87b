// One connection serves all concurrent work, so statements take turns, and a transaction is one long turn. The work
// inside it takes turns among itself in the same way. It finds its transaction in the environment, which forks inherit.

import { pipe } from "../../function/mod.ts";
import * as IO from "../mod.ts";
import type { Connection, Env } from "./driver.ts";
import { SqlError } from "./error.ts";

const LONGEST_WAIT_MS = 30_000;

/** The field of the environment that has the innermost transaction. */
export const INSIDE = "~transaction";

/** Those who take turns: all users of a connection, or those inside one transaction. */
export class Circle {
  ended = false;
  readonly #lock = IO.semaphore(1);
  #present = 0;

  /** `outer` is the transaction around this one, which may be of another connection. */
  constructor(readonly db: Connection, readonly outer?: Circle) {}

  /** Runs `work` when its turn has come. With `patient`, it waits as long as that takes. */
  turn(work: () => IO.AnyIO, patient = false): IO.AnyIO {
    return IO.suspend(() => {
      let begun = false;
      const locked = this.#lock(IO.suspend(() => {
        begun = true;
        return work();
      }));
      // It is counted only where the count is sure to be taken back.
      const counted = IO.suspend(() => {
        present = true;
        if (this.#present++ === 0 || patient) return locked;
        return IO.race([locked, pipe(IO.sleep(LONGEST_WAIT_MS), IO.flatMap(() => begun ? IO.never : IO.fail(held())))]);
      });
      let present = false;
      return pipe(counted, IO.onExit(() => present && this.#present--));
    });
  }
}

const circles = /* @__PURE__ */ new WeakMap<Connection, Circle>();

/** What statements find in the environment. */
export type Around = Partial<Env> & { readonly [INSIDE]?: Circle };

/** The connection in an environment. */
export function connectionOf({ db }: Around): Connection {
  if (!db) throw new TypeError("Cannot run the statement: the environment has no db. See Sql.withConnection");
  return db;
}

/** Runs `work` in the caller's turn on a connection: the one given, or else that of the environment. */
export function inTurn<E, A, R>(
  work: (db: Connection, inside: Circle | undefined) => IO.IO<E, A, R>,
  given?: Connection,
): IO.IO<E | SqlError, A, R> {
  const step: IO.AnyIO = pipe(
    IO.ask<Around>(),
    IO.flatMap((env) => {
      const db = given ?? connectionOf(env);
      let found = env[INSIDE];
      while (found && (found.db !== db || found.ended)) found = found.outer;
      const circle = found ?? circles.get(db) ?? circles.set(db, new Circle(db)).get(db)!;
      return circle.turn(() => circle.ended ? step : work(db, env[INSIDE]));
    }),
  );
  return step as IO.IO<E, A, R>;
}

function held(): SqlError {
  const why = `a transaction has held the connection for ${LONGEST_WAIT_MS / 1000} s`;
  const wayOut = "If this statement belongs to it, run it with yield*, and not with await";
  return new SqlError(`Cannot run the statement: ${why}. ${wayOut}`, { reason: "Busy" });
}
