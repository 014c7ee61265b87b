import type { IO } from "../../mod.ts";
import type { Changes, Connection, Query, Row } from "../driver.ts";
import type { SqlError } from "../error.ts";

/** What is wanted of a statement. */
export type Wanted = "all" | "first" | "changes";

/**
 * Runs a statement with no `prepare` and no turn. It is asked only while nobody has the turn, so unless statements run
 * side by side it must be done when it returns. If it cannot be, it does nothing and gives `undefined`.
 */
export type Shortcut = (
  source: Pick<Query, "text" | "values">,
  wanted: Wanted,
  natural: boolean,
  isSideBySide: boolean,
) => IO<SqlError, Row[] | Changes> | undefined;

/** By the `prepare` that each stands in for, so a Connection that wraps that function still sees every statement. */
export const shortcuts: WeakMap<Connection["prepare"], Shortcut> = /* @__PURE__ */ new WeakMap();
