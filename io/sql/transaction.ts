import { pipe } from "../../function/mod.ts";
import * as IO from "../mod.ts";
import { Circle, INSIDE, inTurn } from "./_turns.ts";
import type { Env, Transaction } from "./driver.ts";
import type { SqlError } from "./error.ts";

/**
 * Runs the work in a transaction. It commits on success, and rolls back on a failure, a defect or cancellation. Inside
 * another it is a savepoint. Other work on the connection waits until it has ended, for up to 30 s.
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
export function transaction<E, A, R>(self: IO.IO<E, A, R>): IO.IO<E | SqlError, A, R & Env> {
  return inTurn((db, outer) =>
    pipe(
      IO.context,
      IO.flatMap((context) => {
        const circle = new Circle(db, outer);
        let open: Transaction | undefined;
        const end = (succeeded: boolean) => {
          circle.ended = true;
          // Cancelled work has no result, even if it got to its end, so it must have no effect either.
          return succeeded && !context.signal.aborted ? commit(open!) : open!.rollback();
        };
        return pipe(
          IO.uncancellable(pipe(db.begin(), IO.map((begun) => open = begun))),
          IO.flatMap(() => IO.provide({ [INSIDE]: circle })(self as IO.IO<E, A>)),
          IO.onExit(({ _tag }) => open && (circle.turn(() => end(_tag === "Success"), true) as IO.IO<SqlError, void>)),
        );
      }),
    )
  );
}

/** A commit can fail, as on a deferred constraint, and then leaves the transaction open. */
function commit(open: Transaction): IO.IO<SqlError, void> {
  return pipe(IO.suspend(() => open.commit()), IO.onExit(({ _tag }) => _tag !== "Success" && open.rollback()));
}
