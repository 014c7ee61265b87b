import type { IO } from "../../mod.ts";
import type { Transaction, TransactionOptions } from "../driver.ts";
import type { SqlError } from "../error.ts";
import type { Checkout } from "./checkout.ts";
import { aborted, closed, DriverError, failureOf } from "./failure.ts";
import type { Session } from "./session.ts";

/** From the weakest to the strongest. The first is the same as the second. */
const LEVELS = ["read uncommitted", "read committed", "repeatable read", "serializable"];

const failing = (action: string) => (thrown: unknown) => failureOf(`Cannot ${action} the transaction`, thrown);

/** Begins a transaction inside `depth` others. */
export function begin(checkout: Checkout, depth: number, options: TransactionOptions): IO<SqlError, Transaction> {
  const savepoint = `penstock_${depth}`;
  const transaction: Transaction = {
    commit: () =>
      checkout.run(async (session) => {
        await (depth === 0 ? commit(session) : session.send(`RELEASE ${savepoint}`));
      }, failing("commit")),
    rollback: () =>
      checkout.run(
        (session) => depth === 0 ? session.rollBack() : session.undo(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`),
        failing("roll back"),
      ),
  };
  return checkout.run(async (session) => {
    await (depth === 0 ? open(session, options) : nest(session, savepoint, options));
    return transaction;
  }, failing("begin"));
}

function open(session: Session, { readOnly, isolation }: TransactionOptions): Promise<unknown> {
  const level = LEVELS.find((level) => level === isolation);
  session.inTransaction = true;
  session.askedForReadOnly ||= !!readOnly;
  return session.send(`BEGIN${level ? ` ISOLATION LEVEL ${level}` : ""}${readOnly ? " READ ONLY" : ""}`);
}

async function nest(session: Session, savepoint: string, { readOnly, isolation }: TransactionOptions): Promise<void> {
  const outer = isolation && (await session.send("SHOW transaction_isolation")).rows[0]![0]!;
  if (outer && LEVELS.indexOf(isolation) > Math.max(1, LEVELS.indexOf(outer))) {
    throw new Error(`it is to be ${isolation}, inside one that is ${outer}. Give that isolation to the outermost`);
  }
  session.askedForReadOnly ||= !!readOnly;
  await session.send(`SAVEPOINT ${savepoint}${readOnly ? "; SET TRANSACTION READ ONLY" : ""}`);
}

async function commit(session: Session): Promise<void> {
  if (session.lost) throw session.lost;
  // With no transaction open, COMMIT would succeed.
  if (!session.inTransaction) throw closed();
  const { command } = await session.send("COMMIT").catch((thrown) => {
    if (!session.lost) throw thrown;
    const why = "the connection was lost during COMMIT, so it may or may not have been committed";
    throw new DriverError(why, "Closed", thrown.code);
  });
  session.inTransaction = false;
  // After a failure that the work caught, COMMIT succeeds, and rolls back.
  if (command !== "COMMIT") throw aborted();
}
