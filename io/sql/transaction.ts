import { pipe } from "../../function/mod.ts";
import { isIO, tagOf } from "../../option/_shape/mod.ts";
import { SCOPE } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { TransactionScope, withScopeLock } from "./_scope.ts";
import type { Connection, Env, Transaction, TransactionOptions } from "./driver.ts";
import { SqlError } from "./error.ts";

const ISOLATIONS: readonly unknown[] = [undefined, "read committed", "repeatable read", "serializable"];

/**
 * Runs the work in a transaction. It commits on success, and rolls back on a failure, a defect or cancellation. Inside
 * another it is a savepoint. On SQLite, other work on the connection waits until it has ended, for up to 30 s.
 *
 * Write `Sql.transaction(work, options)`, or in a `pipe`, `Sql.transaction(options)`. A number in the place of the
 * options is ignored, so that `IO.forEach(works, Sql.transaction)` can be written.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Sql from "@penstock/fp/io/sql";
 * import { assertEquals } from "@std/assert";
 *
 * const { sql } = Sql;
 * const left = Sql.withConnection(Sql.sqlite(":memory:"), IO.fn(function* () {
 *   yield* Sql.execute(sql`CREATE TABLE t (n UNIQUE)`);
 *   const twice = IO.forEach([1, 1], (n) => Sql.execute(sql`INSERT INTO t VALUES (${n})`));
 *   yield* IO.either(Sql.transaction(twice));
 *   return yield* Sql.query(sql`SELECT n FROM t`);
 * }));
 * assertEquals(await left, Either.right([]));
 * ```
 */
export function transaction<E, A, R, Types = unknown extends E & A & R ? never : unknown>(
  self?: (IO.IO<E, A, R> & { readonly "~types": Types }) | TransactionOptions,
  options?: TransactionOptions | number,
): [Types] extends [never] ? <F, B, S>(self: IO.IO<F, B, S>) => IO.IO<F | SqlError, B, S & Env>
  : IO.IO<E | SqlError, A, R & Env>;
// With one overload for each form, `pipe(work, Sql.transaction)` would lose its types. `Types` is inferred only from an IO.
export function transaction(first: IO.AnyIO | TransactionOptions = {}, options?: TransactionOptions | number): unknown {
  // An Either stands for an IO anywhere.
  if (isIO(first) || tagOf(first) !== undefined) {
    return inTransaction(first as IO.AnyIO, typeof options === "object" ? checked(options) : undefined);
  }
  if (typeof first !== "object") throw new TypeError(`Sql.transaction takes an IO or options, but got ${typeof first}`);
  const wanted = checked(first as TransactionOptions);
  return (self: IO.AnyIO) => inTransaction(self, wanted);
}

function inTransaction<E, A, R>(
  self: IO.IO<E, A, R>,
  wanted: TransactionOptions | undefined,
): IO.IO<E | SqlError, A, R> {
  function on(scope: TransactionScope, isReserved: boolean): IO.IO<E | SqlError, A> {
    return pipe(
      IO.context,
      IO.flatMap((context) => {
        let open: Transaction | undefined;
        const begun = pipe(begin(scope.own, wanted), IO.map((begun) => open = begun));
        // Cancelled work has no result, even if it got to its end, so it must have no effect either.
        const end = (succeeded: boolean) => succeeded && !context.signal.aborted ? commit(open!) : open!.rollback();
        return pipe(
          // Closing a reserved connection takes back what was begun, so there the wait may be cancelled.
          isReserved ? begun : IO.uncancellable(begun),
          IO.flatMap(() => IO.provide({ [SCOPE]: scope })(self as IO.IO<E, A>)),
          IO.onExit(({ _tag }) => open && scope.end(() => end(_tag === "Success"))),
        );
      }),
    );
  }

  return withScopeLock((around, outer) => {
    const { db, own } = around;
    if (!around.isSideBySide) return on(new TransactionScope(db, own, outer), false);
    return IO.bracket(
      db.reserve!(),
      (reserved) => on(new TransactionScope(db, reserved, outer), true),
      (it) => it.close(),
    );
  });
}

/** The options, unless they ask for nothing. */
function checked({ readOnly = false, isolation }: TransactionOptions): TransactionOptions | undefined {
  if (typeof readOnly !== "boolean") throw new TypeError(`readOnly must be a boolean, but is ${typeof readOnly}`);
  if (!ISOLATIONS.includes(isolation)) {
    throw new TypeError(`isolation must be one of "${ISOLATIONS.slice(1).join('", "')}", but is "${isolation}"`);
  }
  return readOnly || isolation ? { readOnly, isolation } : undefined;
}

function begin(db: Connection, options: TransactionOptions | undefined): IO.IO<SqlError, Transaction> {
  if (!options) return db.begin();
  const why = "its driver has no beginWith, and so would ignore readOnly and isolation";
  return db.beginWith?.(options) ?? IO.fail(new SqlError(`Cannot begin the transaction: ${why}`, { reason: "Other" }));
}

/** A commit can fail, as on a deferred constraint, and then leaves the transaction open. */
function commit(open: Transaction): IO.IO<SqlError, void> {
  return pipe(IO.suspend(() => open.commit()), IO.onExit(({ _tag }) => _tag !== "Success" && open.rollback()));
}
