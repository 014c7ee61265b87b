import type { IO } from "../../mod.ts";
import type { Changes, Connection, Query, Row } from "../driver.ts";
import type { SqlError } from "../error.ts";

/** What is wanted of a statement. */
export type Wanted = "all" | "first" | "changes";

/** A connection of our own drivers, which can run most statements in one call. */
export interface DirectConnection extends Connection {
  readonly direct: {
    /** The size of its pool, if it has one. */
    readonly mostConnections?: number | undefined;
    /** The function that `run` stands in for. If a user has wrapped that, it must see every statement. */
    readonly replaces: Connection["prepare"];
    /**
     * Runs a statement with no `prepare` and no lock. It is asked only while the lock is free, so unless statements run
     * side by side it must be done when it returns. If it cannot be, it does nothing and gives `undefined`.
     */
    run(
      source: Pick<Query, "text" | "values">,
      wanted: Wanted,
      natural: boolean,
      isSideBySide: boolean,
    ): IO<SqlError, Row[] | Changes> | undefined;
  };
}

/** The direct way to run statements on a connection, if it has one. */
export function directOf(
  { direct, prepare }: Connection & Partial<DirectConnection>,
): DirectConnection["direct"] | undefined {
  return direct?.replaces === prepare ? direct : undefined;
}
