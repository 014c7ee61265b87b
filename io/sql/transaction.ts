import { bracketExit, SUCCESS, withFiber } from "../_runtime/mod.ts";
import { type IO, provide } from "../mod.ts";
import { Circle, innermost, INSIDE, inTurn } from "./_turns.ts";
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
export function transaction<E, A, R>(self: IO<E, A, R>): IO<E | SqlError, A, R & Env> {
  return inTurn((db) =>
    withFiber((fiber) => {
      const circle = new Circle(db, innermost(fiber));
      const { masked } = fiber;
      return bracketExit(db.begin(), () =>
        provide({ [INSIDE]: circle })(self as IO<E, A>), (open, exit) =>
        circle.turn(() => {
          circle.ended = true;
          // Cancelled work has no result, even if it got to its end, so it must have no effect either.
          return exit.op === SUCCESS && (masked || !fiber.cancellation) ? commit(open) : open.rollback();
        }, true));
    })
  );
}

/** A commit can fail, as on a deferred constraint, and then leaves the transaction open. */
function commit(open: Transaction): IO<SqlError, void> {
  return withFiber((fiber) => {
    fiber.guard((exit) => {
      if (exit.op === SUCCESS) return exit;
      fiber.cleanUpAfter(exit);
      return open.rollback();
    });
    return open.commit();
  });
}
