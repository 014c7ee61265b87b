// One connection serves all concurrent work, so statements take turns, and a transaction is one long turn. The work
// inside it takes turns among itself in the same way. It finds its transaction in the environment, which forks inherit.

import { chain, type Fiber, type Step, withFiber } from "../_runtime/mod.ts";
import { type AnyIO, fail, never, race, semaphore, sleep } from "../mod.ts";
import type { Connection, Env } from "./driver.ts";
import { SqlError } from "./error.ts";

const LONGEST_WAIT_MS = 30_000;

/** The field of the environment that has the innermost transaction. */
export const INSIDE = "~transaction";

/** Those who take turns: all users of a connection, or those inside one transaction. */
export class Circle {
  ended = false;
  readonly #lock = semaphore(1);
  #present = 0;

  /** `outer` is the transaction around this one, which may be of another connection. */
  constructor(readonly db: Connection, readonly outer?: Circle) {}

  /** Runs `work` when its turn has come. With `patient`, it waits as long as that takes. */
  turn(work: () => AnyIO, patient = false): Step {
    return withFiber((fiber) => {
      const mustWait = this.#present++ > 0;
      fiber.guard((exit) => {
        this.#present--;
        return exit;
      });
      let begun = false;
      const locked = this.#lock(withFiber(() => {
        begun = true;
        return work();
      }));
      return mustWait && !patient
        ? race([locked, chain(sleep(LONGEST_WAIT_MS), () => begun ? never : fail(held()))])
        : locked;
    });
  }
}

const circles = /* @__PURE__ */ new WeakMap<Connection, Circle>();

/** The innermost transaction of a fiber, of any connection. */
export function innermost({ env }: Fiber): Circle | undefined {
  return (env as { [INSIDE]?: Circle } | undefined)?.[INSIDE];
}

/** The connection in a fiber's environment. */
export function connectionOf({ env }: Fiber): Connection {
  const db = (env as Env | undefined)?.db;
  if (!db) throw new TypeError("Cannot run the statement: the environment has no db. See Sql.withConnection");
  return db;
}

/** Runs `work` in the running fiber's turn on a connection: the one given, or else that of the environment. */
export function inTurn(work: (db: Connection) => AnyIO, given?: Connection): Step {
  const step: Step = withFiber((fiber) => {
    const db = given ?? connectionOf(fiber);
    let found = innermost(fiber);
    while (found && (found.db !== db || found.ended)) found = found.outer;
    const circle = found ?? circles.get(db) ?? circles.set(db, new Circle(db)).get(db)!;
    return circle.turn(() => circle.ended ? step : work(db));
  });
  return step;
}

function held(): SqlError {
  const why = `a transaction has held the connection for ${LONGEST_WAIT_MS / 1000} s`;
  const wayOut = "If this statement belongs to it, run it with yield*, and not with await";
  return new SqlError(`Cannot run the statement: ${why}. ${wayOut}`, { reason: "Busy" });
}
